import { type ReactNode, useMemo } from 'react';
import type { Action } from '../../../api/use-action.js';
import { formatDuration, plural } from '../../../lib/format.js';
import { ToneIcon } from '../../../ui/badge.js';
import { Spinner } from '../../../ui/loading.js';
import { RiskBadge } from '../../../ui/risk-badge.js';
import type { Plan } from './plan-tab.js';

const reveal = (element: HTMLElement | null): void => element?.scrollIntoView({ block: 'nearest' });

/** The files, ticked off as they are applied. Apply's messages name the file that each is about. */
export function ApplyProgress({ plan, apply }: { plan: Plan; apply: Action<'migrate-apply'> }): ReactNode {
  const { progress, log, data, isPending } = apply;
  const results = new Map(data?.applied.map((applied) => [applied.id, applied]));
  const notes = useMemo(() => log.map(({ message }) => message).join('\n'), [log]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <ol className="apply-files divided" aria-label="Migrations to apply" tabIndex={0}>
      {plan.migrations.map(({ id, path, steps, maxRisk }) => {
        const result = results.get(id);
        const isDone = result !== undefined || notes.includes(`Applied ${path} `);
        const isRunning = isPending && !isDone && progress?.startsWith(`${path}:`);
        const hasFailed = data?.failure?.migrationId === id;
        const detail = isRunning ? `line ${progress?.slice(path.length + 1)}` : plural(steps.length, 'step');
        return (
          <li key={id} className="row" ref={isRunning || hasFailed ? reveal : undefined}>
            {isRunning ? (
              <Spinner />
            ) : (
              <ToneIcon
                tone={isDone ? 'good' : hasFailed ? 'bad' : 'muted'}
                label={isDone ? 'Applied' : hasFailed ? 'Failed' : 'Pending'}
              />
            )}
            <span className="mono grow truncate">{id}</span>
            <span className="muted small nowrap">
              {result ? `${detail} in ${formatDuration(result.elapsedMs)}` : detail}
            </span>
            <RiskBadge level={maxRisk} />
          </li>
        );
      })}
    </ol>
  );
}
