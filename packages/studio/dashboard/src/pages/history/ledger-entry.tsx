import { Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { useMigrationFiles } from '../../api/queries.js';
import type { ToolOutput } from '../../api/tools.js';
import { useTool } from '../../api/use-tool.js';
import { formatDuration, formatTime, sentenceCase } from '../../lib/format.js';
import { href, setParams } from '../../lib/url-state.js';
import { SchemaChanges } from '../../sql/schema-changes.js';
import { SqlExcerpt } from '../../sql/sql-excerpt.js';
import { Badge, ToneIcon } from '../../ui/badge.js';
import { Button } from '../../ui/button.js';
import { Loaded } from '../../ui/loaded.js';
import { Sheet } from '../../ui/page.js';
import { Facts, Panel } from '../../ui/panel.js';
import { RiskBadge } from '../../ui/risk-badge.js';
import { SourceLink } from '../../ui/source-link.js';
import type { Tone } from '../../ui/tone.js';
import { usePaged } from '../../ui/use-paged.js';
import { RollbackDialog } from './rollback-dialog.js';

type Ledger = ToolOutput<'migrate-history'>;
export type LedgerRow = Ledger['migrations'][number];
type Step = NonNullable<Ledger['steps']>[number];

export const LEDGER_TONES: Record<LedgerRow['status'], Tone> = {
  applied: 'good',
  failed: 'bad',
  partial: 'warn',
  rolled_back: 'muted',
};
const OUTCOME_TONES: Record<Step['outcome'], Tone> = { ok: 'good', failed: 'bad', skipped: 'muted' };

export function LedgerEntry({ row, canRollBack }: { row: LedgerRow; canRollBack: boolean }): ReactNode {
  const [isRollingBack, setRollingBack] = useState(false);
  const details = useTool('migrate-history', { id: row.id }, { sources: ['database'] });
  const file = useMigrationFiles().data?.find(({ id }) => id === row.id);
  function askToRollBack(): void {
    // Otherwise the page would move on to the next newest entry as soon as this one is rolled back.
    setParams({ id: row.id });
    setRollingBack(true);
  }
  return (
    <Sheet>
      <Panel
        title={row.id}
        aside={<Badge tone={LEDGER_TONES[row.status]}>{sentenceCase(row.status)}</Badge>}
        actions={
          canRollBack && (
            <Button icon={Undo2} onClick={askToRollBack}>
              Roll back…
            </Button>
          )
        }
      >
        <div className="padded">
          <Facts
            facts={[
              ['Applied', row.appliedAt && formatTime(row.appliedAt)],
              ['By', [row.source, row.role].filter(Boolean).join(', as ')],
              ['Took', row.elapsedMs !== undefined && formatDuration(row.elapsedMs)],
              ['Risk', row.riskLevel !== undefined && <RiskBadge key="risk" level={row.riskLevel} />],
              ['Ticket', row.ticket],
              ['File', file && <SourceLink key="file" file={file.path} />],
            ]}
          />
        </div>
      </Panel>
      <Loaded query={details}>
        {({ changes, steps = [] }) => (
          <>
            <Panel
              title="Schema difference"
              aside={changes?.length ? <span className="tab-count">{changes.length}</span> : null}
            >
              {changes?.length ? (
                <SchemaChanges changes={changes} />
              ) : (
                <p className="muted padded">
                  {changes
                    ? 'It left the schema as it was.'
                    : 'The ledger holds no snapshots from before and after it.'}
                </p>
              )}
            </Panel>
            {steps.length > 0 && <Steps steps={steps} />}
          </>
        )}
      </Loaded>
      {isRollingBack && <RollbackDialog id={row.id} onClose={() => setRollingBack(false)} />}
    </Sheet>
  );
}

function Steps({ steps }: { steps: Step[] }): ReactNode {
  const { shown, more } = usePaged(steps, 50);
  return (
    <Panel title="Steps" aside={<span className="tab-count">{steps.length}</span>}>
      <ol className="steps">
        {shown.map(({ stepIndex, startedAt, sql, outcome, error, elapsedMs, riskLevel, artifacts }) => (
          <li key={`${stepIndex} ${startedAt} ${outcome}`} className="step">
            <span>
              <ToneIcon tone={OUTCOME_TONES[outcome]} label={outcome} />
            </span>
            <div className="grow">
              <SqlExcerpt sql={sql} />
              {error && (
                <p className="toned breakable" data-tone="bad">
                  {error}
                </p>
              )}
              {artifacts.map((name) => (
                <Link key={name} className="link small source-link" href={href('/history/recovery', { name })}>
                  Kept as {name}
                </Link>
              ))}
            </div>
            {riskLevel > 1 && <RiskBadge level={riskLevel} />}
            <span className="muted small nowrap">{formatDuration(elapsedMs)}</span>
          </li>
        ))}
      </ol>
      {more}
    </Panel>
  );
}
