import type { AccessCell, AccessLevel, ProofCell } from '@sbtools/sdk';
import type { Tone } from '../../ui/tone.js';

export type Command = AccessCell['command'];

export const cellKey = (objectId: string, role: string, command: string): string =>
  [objectId, role, command].join('\0');

const LEVEL_LABELS: Record<AccessLevel, string> = {
  none: 'None',
  own: 'Own rows',
  conditional: 'Conditional',
  all: 'All rows',
};

export function levelLabel({ level, command, reachesOthers }: AccessCell): string {
  // A function has no rows: it can be called or not.
  if (command === 'execute' && level === 'all') return 'Can call';
  return level === 'conditional' && reachesOthers ? 'Some rows' : LEVEL_LABELS[level];
}

export function levelTone({ level, command, reachesOthers }: AccessCell): Tone {
  if (level === 'none') return 'muted';
  if (reachesOthers) return command === 'select' || command === 'execute' ? 'warn' : 'bad';
  return level === 'own' ? 'good' : 'accent';
}

export function proofVerdict({ outcome, ownerless, intended }: ProofCell): { tone: Tone; label: string } {
  if (outcome === 'untested') return { tone: 'muted', label: 'Not tested' };
  if (outcome === 'closed') return { tone: 'good', label: 'No way found' };
  return { tone: ownerless || intended ? 'warn' : 'bad', label: 'Proved open' };
}
