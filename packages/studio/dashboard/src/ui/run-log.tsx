import type { ReactNode } from 'react';
import type { RunState } from '../api/use-action.js';
import { ToneIcon } from './badge.js';
import { Working } from './loading.js';

const SHOWN_LINES = 8;

/** What a running tool has said: its warnings, its latest notes, and what it is doing now. */
export function RunLog({ run, label }: { run: RunState; label: string }): ReactNode {
  const lines = run.log
    .map((line, position) => ({ ...line, position }))
    .filter(({ type, position }) => type === 'warn' || position >= run.log.length - SHOWN_LINES);
  if (!run.isPending && lines.length === 0) return null;
  return (
    <div className="stack tight" role="log" aria-label="Progress">
      {lines.map(({ type, message, position }) => (
        <p key={position} className="icon-line soft">
          <ToneIcon tone={type === 'warn' ? 'warn' : 'accent'} />
          <span className="breakable">{message}</span>
        </p>
      ))}
      {run.isPending && <Working>{run.progress ?? label}</Working>}
    </div>
  );
}
