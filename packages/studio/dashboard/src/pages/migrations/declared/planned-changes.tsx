import type { PlannedChange } from '@sbtools/sdk';
import type { ReactNode } from 'react';
import { asSentence } from '../../../lib/format.js';
import { SqlDiff } from '../../../sql/sql-diff.js';
import { SqlExcerpt } from '../../../sql/sql-excerpt.js';
import { Panel } from '../../../ui/panel.js';
import { RiskBadge } from '../../../ui/risk-badge.js';
import { usePaged } from '../../../ui/use-paged.js';

export function PlannedChanges({ changes }: { changes: PlannedChange[] }): ReactNode {
  const { shown, more } = usePaged(changes.map((change, index) => ({ ...change, position: index + 1 })));
  return (
    <Panel title="Steps">
      <ol className="steps">
        {shown.map(({ position, sql, before, risk, reasons, note, irreversible }) => (
          <li key={position} className="step">
            <span className="muted mono">{position}</span>
            <div className="grow">
              {before ? <SqlDiff before={before} after={sql} /> : <SqlExcerpt sql={sql} />}
              <p className="muted small breakable">
                {[...(risk > 1 ? reasons.map(({ message }) => message) : []), note, irreversible]
                  .flatMap((text) => (text ? asSentence(text) : []))
                  .join(' ')}
              </p>
            </div>
            <RiskBadge level={risk} />
          </li>
        ))}
      </ol>
      {more}
    </Panel>
  );
}
