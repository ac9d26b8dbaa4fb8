import type { MigrationStatement, PlannedStep } from '../migration.js';
import { endsTransaction, isPrepare, refusesTransaction, segmentsOf, transactionAction } from '../segments.js';

// What a step has set for the session or the transaction, and must be set again when sbt has ended either.

const setsOnly = ({ changes }: MigrationStatement): boolean =>
  changes.length > 0 && changes.every(({ kind }) => kind === 'set');

const callsSetConfig = ({ sql }: MigrationStatement): boolean => /^select\s+(pg_catalog\.)?set_config\s*\(/i.test(sql);

const isSetting = (step: MigrationStatement): boolean =>
  setsOnly(step) || callsSetConfig(step) || /^set\s+constraints\s+all\b/i.test(step.sql);

export const isLocalSetting = (step: MigrationStatement): boolean =>
  isSetting(step) && (!setsOnly(step) || step.changes.some((change) => change.kind === 'set' && change.local));

/** The committed steps that a resumed run repeats, since the session that ran them is gone. */
export function sessionSteps(done: PlannedStep[]): PlannedStep[] {
  const segments = done.length > 0 ? segmentsOf(done, true) : [];
  return segments
    .filter(({ steps }) => !steps.some((step) => transactionAction(step) === 'rollback'))
    .flatMap(({ steps }) => steps)
    .filter((step) => setsOnly(step) || callsSetConfig(step) || isPrepare(step) || /^load\b/i.test(step.sql));
}

/** The steps before `position` that the file's author expects to be in one transaction with it. */
export function sameTransactionBefore<Step extends MigrationStatement>(
  steps: readonly Step[],
  position: number,
): Step[] {
  const earlier = steps.slice(0, position);
  return earlier.slice(
    earlier.findLastIndex((step) => endsTransaction(step) || refusesTransaction(step.changes[0])) + 1,
  );
}

/**
 * The SET LOCAL steps to repeat in a transaction that sbt opens at `position`, for a batch or after a new enum label.
 * Later SET steps are repeated with them, since those override a local value.
 */
export function localSettingsAt(steps: readonly PlannedStep[], position: number): PlannedStep[] {
  const settings = sameTransactionBefore(steps, position).filter(isSetting);
  const first = settings.findIndex(isLocalSetting);
  return first < 0 ? [] : settings.slice(first);
}
