import { Lock, Save } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { MigrationEntry, MigrationText } from '../../../../../src/protocol.js';
import { useHasDatabase, useResource, useStatus } from '../../../api/queries.js';
import { hasCode } from '../../../api/request.js';
import { sentenceCase } from '../../../lib/format.js';
import { useStorePart } from '../../../lib/store.js';
import { useParam } from '../../../lib/url-state.js';
import { MODIFIER, useShortcut } from '../../../lib/use-shortcut.js';
import { Badge } from '../../../ui/badge.js';
import { Button } from '../../../ui/button.js';
import { Loaded } from '../../../ui/loaded.js';
import { ErrorNotice, Notice } from '../../../ui/notice.js';
import { drafts, setDraft } from './drafts.js';
import { FindingsDrawer } from './findings-drawer.js';
import { SqlEditor } from './sql-editor.js';
import { STATE_TONES } from './states.js';
import { useFileFindings } from './use-file-findings.js';
import { routeOf, useSave } from './use-save.js';

export function FilePane({ file }: { file: MigrationEntry }): ReactNode {
  return (
    <div className="pane">
      <Loaded query={useResource<MigrationText>(routeOf(file), ['files'])}>
        {(saved) => <OpenFile file={file} saved={saved} />}
      </Loaded>
    </div>
  );
}

function OpenFile({ file, saved }: { file: MigrationEntry; saved: MigrationText }): ReactNode {
  const [line] = useParam('line');
  const [jump, setJump] = useState<{ line: number }>();
  useEffect(() => setJump(Number(line) > 0 ? { line: Math.floor(Number(line)) } : undefined), [line]);
  const draft = useStorePart(drafts, (all) => all.get(file.path));
  const checked = useFileFindings(file, draft?.sql);
  const state = useStatus().data?.migrations.find(({ path }) => path === file.path)?.state;
  const hasDatabase = useHasDatabase();
  const isApplied = state === 'applied' || state === 'modified';
  const readOnly = isApplied || saved.readOnly !== undefined;

  const saving = useSave(file);
  function save(): void {
    if (draft && !readOnly) saving.save(draft.baseHash);
  }
  useShortcut('mod+s', save);

  return (
    <>
      <div className="toolbar file-toolbar">
        <h2 className="mono truncate">{file.filename}</h2>
        {state && hasDatabase && <Badge tone={STATE_TONES[state]}>{sentenceCase(state)}</Badge>}
        <div className="row push">
          {draft && (
            <Button variant="ghost" onClick={saving.discard}>
              Discard
            </Button>
          )}
          {readOnly ? (
            <span className="row muted small nowrap">
              <Lock />
              Read-only{isApplied && ': change it with a new migration'}
            </span>
          ) : (
            <Button
              variant={draft ? 'primary' : 'plain'}
              icon={Save}
              title={`${MODIFIER} S`}
              disabled={!draft}
              busy={saving.isPending}
              onClick={save}
            >
              {draft ? 'Save' : 'Saved'}
            </Button>
          )}
        </div>
      </div>
      {draft && isApplied && (
        <Notice
          banner
          tone="warn"
          title="This file was applied without the edits shown here. Copy them to a new migration."
        />
      )}
      {saved.readOnly && <Notice banner tone="accent" title={saved.readOnly} />}
      {draft && !readOnly && draft.baseHash !== saved.hash && !saving.isPending ? (
        <Notice
          banner
          tone="warn"
          title="This file changed on disk while you edited it"
          actions={
            <>
              <Button small onClick={saving.discard}>
                Load the file
              </Button>
              <Button small onClick={() => saving.save(saved.hash)}>
                Overwrite it
              </Button>
            </>
          }
        />
      ) : null}
      <ErrorNotice
        banner
        error={hasCode(saving.error, 'CHANGED_ON_DISK') ? null : saving.error}
        actions={
          hasCode(saving.error, 'STATE_UNKNOWN') && (
            <Button small onClick={() => saving.saveAnyway()}>
              Save anyway
            </Button>
          )
        }
      />
      <SqlEditor
        filename={file.filename}
        value={draft?.sql ?? saved.sql}
        readOnly={readOnly}
        findings={checked.findings}
        jump={jump}
        onChange={(sql) =>
          setDraft(file.path, sql === saved.sql ? undefined : { sql, baseHash: draft?.baseHash ?? saved.hash })
        }
      />
      <FindingsDrawer {...checked} onJump={(to) => setJump({ line: to })} />
    </>
  );
}
