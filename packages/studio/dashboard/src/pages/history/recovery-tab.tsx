import { ArchiveRestore, Columns3, Table2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ToolOutput } from '../../api/tools.js';
import { type Query, useTool } from '../../api/use-tool.js';
import { formatTime, matches, plural } from '../../lib/format.js';
import { href, useParam } from '../../lib/url-state.js';
import { ToneIcon } from '../../ui/badge.js';
import { EmptyState } from '../../ui/empty-state.js';
import { FilterInput } from '../../ui/filter-input.js';
import { Loaded } from '../../ui/loaded.js';
import { SideList, SideListItem } from '../../ui/side-list.js';
import { type KeptData, sourceOf } from './kept-data.js';
import { KeptDataPane } from './kept-data-pane.js';

export const useKeptData = (): Query<ToolOutput<'recover-list'>> =>
  useTool('recover-list', {}, { sources: ['database'] });

export function RecoveryTab(): ReactNode {
  return (
    <Loaded query={useKeptData()} label="Reading the database">
      {({ artifacts }) =>
        artifacts.length > 0 ? (
          <Recovery all={artifacts} />
        ) : (
          <EmptyState icon={ArchiveRestore} title="No data is kept">
            When a migration drops, empties or narrows a table or column, sbt keeps its data. You can then inspect,
            export and restore it here.
          </EmptyState>
        )
      }
    </Loaded>
  );
}

function Recovery({ all }: { all: KeptData[] }): ReactNode {
  const [filter, setFilter] = useParam('q');
  const [name] = useParam('name');
  const shown = all.filter((kept) => matches(filter, sourceOf(kept), kept.name, kept.migrationId));
  const open = all.find((kept) => kept.name === name) ?? all[0];
  return (
    <div className="panes">
      <SideList label="Kept data" header={<FilterInput label="Filter kept data" value={filter} onChange={setFilter} />}>
        {shown.map((kept) => (
          <SideListItem
            key={kept.name}
            to={href('/history/recovery', { name: kept.name, q: filter })}
            selected={kept === open}
            icon={kept.column === undefined ? <Table2 /> : <Columns3 />}
            title={sourceOf(kept)}
            detail={`${plural(kept.rowCount, 'row')} · ${formatTime(kept.createdAt)}`}
            trailing={kept.restoredAt && <ToneIcon tone="good" label="Restored" />}
          />
        ))}
        {shown.length === 0 && <p className="muted padded">Nothing matches.</p>}
      </SideList>
      {open && <KeptDataPane key={open.name} kept={open} />}
    </div>
  );
}
