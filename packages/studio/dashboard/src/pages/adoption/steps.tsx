import type { StepResult } from '@sbtools/sdk';
import type { ReactNode } from 'react';
import type { AdoptionStatus } from '../../api/tools.js';
import { formatDuration, sentenceCase } from '../../lib/format.js';
import { Badge, ToneIcon } from '../../ui/badge.js';
import { Spinner } from '../../ui/loading.js';
import type { Tone } from '../../ui/tone.js';

const TITLES: Record<string, string> = {
  'studio-introspect': 'Read the database',
  'studio-sql-parse': 'Read the migrations',
  'studio-intent-sync': 'Compare and score',
  'studio-intent-init': 'Build the intent graph',
};

const TONES: Record<StepResult['status'], Tone> = {
  completed: 'good',
  failed: 'bad',
  running: 'warn',
  pending: 'muted',
  skipped: 'muted',
};

function outcomeOf({ status, startedAt, finishedAt }: StepResult): string {
  if (status !== 'completed' || !startedAt || !finishedAt) return sentenceCase(status);
  return `Done in ${formatDuration(Date.parse(finishedAt) - Date.parse(startedAt))}`;
}

export function Steps({ workflow, run, isRunning }: AdoptionStatus & { isRunning: boolean }): ReactNode {
  return (
    <ol className="adoption-steps" aria-label="Steps">
      {workflow.steps.map(({ tool, checkpoint }, index) => {
        const result = run?.steps[index];
        const status = result?.status ?? 'pending';
        const isWaiting = checkpoint !== undefined && checkpoint === run?.checkpoint;
        return (
          <li key={tool} data-tone={TONES[status]}>
            <span className="row">
              {status === 'running' && isRunning ? <Spinner /> : <ToneIcon tone={TONES[status]} />}
              <strong className="truncate">{TITLES[tool] ?? tool}</strong>
            </span>
            <code className="muted truncate" title={result?.artifacts.join(', ')}>
              {tool}
            </code>
            <span className="row wrap">
              <span className="muted small">{result ? outcomeOf(result) : 'Pending'}</span>
              {checkpoint && <Badge tone={isWaiting ? 'warn' : 'muted'}>then {checkpoint}</Badge>}
            </span>
          </li>
        );
      })}
    </ol>
  );
}
