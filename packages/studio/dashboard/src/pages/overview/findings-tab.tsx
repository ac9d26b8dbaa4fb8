import type { Finding, ReleaseGateData } from '@sbtools/sdk';
import { SearchX, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { useGate } from '../../api/queries.js';
import { AcceptHistory } from '../../findings/accept-history.js';
import { FindingGroups } from '../../findings/finding-groups.js';
import { matches, plural } from '../../lib/format.js';
import { useParam } from '../../lib/url-state.js';
import { EmptyState } from '../../ui/empty-state.js';
import { Segmented } from '../../ui/fields.js';
import { FilterInput } from '../../ui/filter-input.js';
import { Loaded } from '../../ui/loaded.js';

export function FindingsTab(): ReactNode {
  return (
    <Loaded query={useGate()} label="Checking the migrations">
      {(gate) => <Findings gate={gate} />}
    </Loaded>
  );
}

function Findings({ gate: { findings, suppressed, summary } }: { gate: ReleaseGateData }): ReactNode {
  const [filter, setFilter] = useParam('q');
  const [kind = '', setKind] = useParam('show');
  const checked = `${plural(summary.statements, 'statement')} in ${plural(summary.files, 'file')}`;
  const chosen: Finding[] =
    kind === 'accepted' ? suppressed : findings.filter(({ severity }) => matches(kind, severity));
  const shown = chosen.filter(({ code, message, objectId, file, category }) =>
    matches(filter, code, message, objectId, file, category),
  );
  const choices = [
    ['', 'All'],
    ['error', `Errors ${summary.errors}`],
    ['warning', `Warnings ${summary.warnings}`],
    ['info', `Notes ${summary.infos}`],
    ['accepted', `Accepted ${summary.suppressed}`],
  ] as const;
  return (
    <>
      <div className="toolbar">
        <FilterInput label="Filter findings" value={filter} onChange={setFilter} />
        <Segmented<string> hideLabel label="Severity" value={kind} onChange={setKind} choices={choices} />
        <span className="muted small push">
          {checked}
          {summary.opaqueBlocks > 0 && `; ${summary.opaqueBlocks} could not be followed`}
        </span>
      </div>
      <AcceptHistory findings={findings} />
      {shown.length > 0 ? (
        <div className="scroll">
          <FindingGroups findings={shown} />
        </div>
      ) : filter || kind ? (
        <EmptyState icon={SearchX} title="No finding matches" />
      ) : (
        <EmptyState icon={ShieldCheck} tone="good" title="No findings">
          sbt checked {checked}.
        </EmptyState>
      )}
    </>
  );
}
