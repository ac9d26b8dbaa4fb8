import { groupBy } from '@sbtools/sdk/group-by';
import { FileCode2, FileQuestion } from 'lucide-react';
import type { ReactNode } from 'react';
import type { MigrationEntry } from '../../../../../src/protocol.js';
import { useGate, useHasDatabase, useMigrationFiles, useStatus } from '../../../api/queries.js';
import { GetStarted } from '../../../intent/get-started.js';
import { matches, plural } from '../../../lib/format.js';
import { useStore } from '../../../lib/store.js';
import { href, useParam } from '../../../lib/url-state.js';
import { Badge, Dot, ToneIcon } from '../../../ui/badge.js';
import { EmptyState } from '../../../ui/empty-state.js';
import { FilterInput } from '../../../ui/filter-input.js';
import { Loaded } from '../../../ui/loaded.js';
import { SideList, SideListItem } from '../../../ui/side-list.js';
import { usePaged } from '../../../ui/use-paged.js';
import { drafts } from './drafts.js';
import { FilePane } from './file-pane.js';
import { STATE_TONES } from './states.js';

export function FilesTab(): ReactNode {
  return (
    <Loaded query={useMigrationFiles()}>
      {(files) => (files.length > 0 ? <Files files={files} /> : <GetStarted title="No migrations yet" />)}
    </Loaded>
  );
}

function Files({ files }: { files: MigrationEntry[] }): ReactNode {
  const [path = files.at(-1)?.path] = useParam('file');
  const [filter, setFilter] = useParam('q');
  const unsaved = useStore(drafts);
  const [hasDatabase, status] = [useHasDatabase(), useStatus().data];
  const states = new Map((hasDatabase ? status?.migrations : [])?.map(({ path, state }) => [path, state]));
  const alarms = groupBy(
    useGate().data?.findings.filter(({ severity }) => severity !== 'info') ?? [],
    ({ file }) => file,
  );
  const { shown, more } = usePaged(files.filter(({ filename }) => matches(filter, filename)).reverse(), 500);
  const open = files.find((file) => file.path === path);

  function trailing(file: MigrationEntry): ReactNode {
    if (unsaved.has(file.path))
      return (
        <span role="img" aria-label="Not saved" title="Not saved">
          <Dot tone="accent" />
        </span>
      );
    const findings = alarms.get(file.path) ?? [];
    const tone = findings[0]?.severity === 'error' ? 'bad' : 'warn';
    return (
      findings.length > 0 && (
        <Badge tone={tone} title={plural(findings.length, 'finding')}>
          {findings.length}
        </Badge>
      )
    );
  }
  return (
    <div className="panes">
      <SideList
        label="Migration files"
        header={<FilterInput label="Filter files" value={filter} onChange={setFilter} />}
      >
        {shown.map((file) => {
          const state = states.get(file.path);
          return (
            <SideListItem
              key={file.path}
              to={href('/migrations', { file: file.path, q: filter })}
              selected={file === open}
              icon={state ? <ToneIcon tone={STATE_TONES[state]} /> : <FileCode2 />}
              title={file.name || file.filename}
              detail={[file.version, file.isSkipped ? 'never run' : state].filter(Boolean).join(' · ')}
              trailing={trailing(file)}
            />
          );
        })}
        {shown.length === 0 && <p className="muted padded">No file matches.</p>}
        {more}
      </SideList>
      {open ? (
        <FilePane key={open.path} file={open} />
      ) : (
        <EmptyState icon={FileQuestion} title="There is no such migration">
          {path} may have been renamed or removed.
        </EmptyState>
      )}
    </div>
  );
}
