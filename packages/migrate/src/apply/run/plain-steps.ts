import type { PlannedMigration, PlannedStep } from '../migration.js';
import { segmentsOf } from '../segments.js';
import type { Run } from './run.js';

/** It is known to be whole, so SQL that is sent behind it cannot end up inside it, and it needs nothing done around it. */
export function isPlain(run: Run, step: PlannedStep | undefined): boolean {
  const kind = step?.changes[0]?.kind ?? 'opaque';
  const isWhole = step?.changes.every((change) => change.kind !== 'syntaxError') && kind !== 'opaque';
  const standsFree = kind !== 'transaction' && step?.copyData === undefined && step?.losses.length === 0;
  // A shadow tells the statements that it is sent by their text.
  return Boolean(isWhole && standsFree && run.tracker && run.invalidIndexes.size === 0);
}

export function isOnePlainTransaction(run: Run, migration: PlannedMigration | undefined): boolean {
  if (!migration || migration.progress || !migration.steps.every((step) => isPlain(run, step))) return false;
  const [first, second] = segmentsOf(migration.steps, migration.isStepwise);
  return first?.kind === 'transaction' && second === undefined;
}
