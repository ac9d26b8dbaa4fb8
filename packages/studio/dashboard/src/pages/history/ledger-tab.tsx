import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ToolOutput } from '../../api/tools.js';
import { type Query, useTool } from '../../api/use-tool.js';
import { formatTime, matches, sentenceCase } from '../../lib/format.js';
import { href, useParam } from '../../lib/url-state.js';
import { ToneIcon } from '../../ui/badge.js';
import { LinkButton } from '../../ui/button.js';
import { EmptyState } from '../../ui/empty-state.js';
import { FilterInput } from '../../ui/filter-input.js';
import { Loaded } from '../../ui/loaded.js';
import { SideList, SideListItem } from '../../ui/side-list.js';
import { usePaged } from '../../ui/use-paged.js';
import { LEDGER_TONES, LedgerEntry, type LedgerRow } from './ledger-entry.js';

export const useLedger = (): Query<ToolOutput<'migrate-history'>> =>
  useTool('migrate-history', {}, { sources: ['database'] });

export function LedgerTab(): ReactNode {
  return (
    <Loaded query={useLedger()} label="Reading the ledger">
      {({ migrations }) =>
        migrations.length > 0 ? (
          <Ledger rows={migrations} />
        ) : (
          <EmptyState
            icon={History}
            title="Nothing has been applied yet"
            actions={<LinkButton to="/migrations/plan">Plan and apply</LinkButton>}
          >
            Each applied migration is listed here, with its steps and what it changed.
          </EmptyState>
        )
      }
    </Loaded>
  );
}

function Ledger({ rows }: { rows: LedgerRow[] }): ReactNode {
  const [filter, setFilter] = useParam('q');
  const [id] = useParam('id');
  const { shown, more } = usePaged(
    rows.filter((row) => matches(filter, row.id, row.status)),
    500,
  );
  const open = rows.find((row) => row.id === id) ?? rows[0];
  const newest = rows.find(({ status }) => status === 'applied');
  return (
    <div className="panes">
      <SideList label="Ledger" header={<FilterInput label="Filter the ledger" value={filter} onChange={setFilter} />}>
        {shown.map((row) => (
          <SideListItem
            key={row.id}
            to={href('/history', { id: row.id, q: filter })}
            selected={row === open}
            icon={<ToneIcon tone={LEDGER_TONES[row.status]} label={row.status.replace('_', ' ')} />}
            title={row.name.replace(/^\d+_(?=.)/, '') || row.id}
            detail={row.appliedAt ? formatTime(row.appliedAt) : sentenceCase(row.status)}
          />
        ))}
        {shown.length === 0 && <p className="muted padded">No migration matches.</p>}
        {more}
      </SideList>
      {open && <LedgerEntry key={open.id} row={open} canRollBack={open === newest} />}
    </div>
  );
}
