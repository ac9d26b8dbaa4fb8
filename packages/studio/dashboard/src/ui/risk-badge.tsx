import type { ReactNode } from 'react';
import { Badge } from './badge.js';
import type { Tone } from './tone.js';

export const RISK_NAMES: readonly string[] = [
  'None',
  'Low',
  'Moderate',
  'Stalls writes',
  'Destructive',
  'Irreversible',
];

const toneOf = (level: number): Tone => (level >= 4 ? 'bad' : level === 3 ? 'warn' : level === 2 ? 'accent' : 'muted');

export function RiskBadge({ level }: { level: number }): ReactNode {
  return (
    <Badge tone={toneOf(level)} title={`Risk ${level} of 5`}>
      {level} · {RISK_NAMES[level]}
    </Badge>
  );
}
