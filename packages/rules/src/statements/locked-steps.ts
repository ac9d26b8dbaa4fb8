import { blocksWrites } from '@sbtools/sql/effects';
import type { PastStep } from './rule.js';

/** The ids of the tables from earlier files on which a step stops writes. */
export const tablesBlockedBy = ({ locks }: PastStep): string[] =>
  locks.size === 0 ? [] : [...locks].filter(([, lock]) => blocksWrites(lock)).map(([id]) => id);

const UNITS: Record<string, number> = { us: 0.001, ms: 1, '': 1, s: 1000, min: 60_000, h: 3_600_000, d: 86_400_000 };

/** A timeout setting in milliseconds. */
export function durationOf(setting: string): number {
  const [, amount, unit = ''] = /([\d.]+)\s*([a-z]*)/.exec(setting) ?? [];
  return Number(amount) * (UNITS[unit] ?? Number.NaN);
}
