import { ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { asSentence, plural } from '../../../lib/format.js';
import { migrationLink } from '../../../lib/links.js';
import { SqlExcerpt } from '../../../sql/sql-excerpt.js';
import { Badge } from '../../../ui/badge.js';
import { Panel } from '../../../ui/panel.js';
import { RiskBadge } from '../../../ui/risk-badge.js';
import { usePaged } from '../../../ui/use-paged.js';
import type { Plan } from './plan-tab.js';

type PendingMigration = Plan['migrations'][number];

/** With more files than this, their steps start folded. */
const FEW_FILES = 3;

export function PendingFiles({ plan: { migrations, budget } }: { plan: Plan }): ReactNode {
  const { shown, more } = usePaged(migrations);
  if (migrations.length === 0) return null;
  return (
    <Panel title="Steps">
      <div className="divided">
        {shown.map((migration) => (
          <PendingFile
            key={migration.id}
            migration={migration}
            budget={budget}
            startsOpen={migrations.length <= FEW_FILES}
          />
        ))}
        {more}
      </div>
    </Panel>
  );
}

function PendingFile({
  migration,
  budget,
  startsOpen,
}: {
  migration: PendingMigration;
  budget: number;
  startsOpen: boolean;
}): ReactNode {
  const [isOpen, setOpen] = useState(startsOpen);
  const { id, path, steps, transactional, maxRisk } = migration;
  const { shown, more } = usePaged(steps, 50);
  return (
    <div>
      <button
        type="button"
        className="row finding-group-header"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      >
        <ChevronRight className="muted chevron" />
        <span className="mono truncate">{id}</span>
        <span className="muted small nowrap grow">
          {plural(steps.length, 'step')}
          {!transactional && ', run one by one'}
        </span>
        {maxRisk > budget && (
          <span className="toned small nowrap" data-tone="bad">
            Over budget
          </span>
        )}
        <RiskBadge level={maxRisk} />
      </button>
      {isOpen && (
        <ol>
          {shown.map(({ index, line, sql, level, reasons, done }) => (
            <li key={index} className="step">
              <Link
                className="muted mono quiet-link"
                href={migrationLink(path, line)}
                aria-label={`Line ${line} of ${id}`}
              >
                {line}
              </Link>
              <div className="grow">
                <SqlExcerpt sql={sql} />
                {level > 1 && <p className="muted small breakable">{reasons.map(asSentence).join(' ')}</p>}
              </div>
              {done ? <Badge tone="good">Done</Badge> : <RiskBadge level={level} />}
            </li>
          ))}
        </ol>
      )}
      {isOpen && more}
    </div>
  );
}
