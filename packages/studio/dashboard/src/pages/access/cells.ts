import type { AccessCell, AccessLevel, ProofCell } from '@sbtools/sdk';
import { sentenceCase } from '../../lib/format.js';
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

/** From the widest reach to the narrowest. */
const ROW_LABELS: Record<NonNullable<AccessCell['rows']>[number], [alone: string, short: string]> = {
  all: ['All rows', 'all'],
  others: ["Others' rows", "others'"],
  undecided: ['Undecided', 'undecided'],
  public: ['Public rows', 'public'],
  tenant: ['Own tenant', 'tenant'],
  own: ['Own rows', 'own'],
  admins: ['Admins only', 'admins'],
};

export function levelLabel({ level, command, reachesOthers, rows = [] }: AccessCell): string {
  // A function has no rows: it can be called or not.
  if (command === 'execute' && level === 'all') return 'Can call';
  const labels = Object.entries(ROW_LABELS).flatMap(([kind, label]) =>
    rows.some((each) => each === kind) ? [label] : [],
  );
  const [widest] = labels;
  if (level === 'none' || !widest) return level === 'conditional' && reachesOthers ? 'Some rows' : LEVEL_LABELS[level];
  const saysAll = labels.length === 1 || rows.includes('all') || rows.includes('others');
  return saysAll ? widest[0] : sentenceCase(labels.map(([, short]) => short).join(', '));
}

export function levelTone({ level, command, reachesOthers, rows }: AccessCell): Tone {
  if (level === 'none') return 'muted';
  if (reachesOthers) return command === 'select' || command === 'execute' ? 'warn' : 'bad';
  if (rows?.includes('undecided')) return 'warn';
  return level === 'own' ? 'good' : 'accent';
}

export function proofVerdict({ outcome, ownerless, intended }: ProofCell): { tone: Tone; label: string } {
  if (outcome === 'untested') return { tone: 'muted', label: 'Not tested' };
  if (outcome === 'closed') return { tone: 'good', label: 'No way found' };
  return { tone: ownerless || intended ? 'warn' : 'bad', label: 'Proved open' };
}
