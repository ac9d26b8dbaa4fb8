import { codeOf } from '@sbtools/sdk';
import type { PlannedMigration } from '../migration.js';
import { isTransactionControl, type Segment, segmentsOf, splitAfterFailure } from '../segments.js';
import { type ApplyFailure, describeFailure, StepError } from './failure.js';
import { FileRun } from './file-run.js';
import type { AppliedFile, Run } from './run.js';
import { runBackfill } from './run-backfill.js';
import { runNonTransactional } from './run-non-transactional.js';
import { runTransaction } from './run-transaction.js';
import { sessionSteps } from './session-state.js';

async function runSegment(file: FileRun, segment: Segment): Promise<void> {
  if (segment.kind !== 'transaction') {
    const [step] = segment.steps;
    return step.backfill ? runBackfill(file, step, step.backfill) : runNonTransactional(file, step);
  }
  try {
    await runTransaction(file, segment.steps);
  } catch (error) {
    const instead =
      error instanceof StepError && error.step && splitAfterFailure(segment.steps, error.step, codeOf(error.cause));
    if (!instead) throw error;
    if (instead.length > 1) file.note(`${error.message}, so the file is applied in ${instead.length} parts`);
    for (const part of instead) await runSegment(file, part);
  }
}

async function recordFailure(file: FileRun, error: unknown): Promise<ApplyFailure> {
  const { run, migration, journal, attempts, attempted } = file;
  // An error outside any step, such as a deferred constraint's, counts against the last one that ran.
  const last = attempted.at(-1)?.step ?? migration.steps[journal.stepsDone];
  const stepError = error instanceof StepError ? error : new StepError(last, error);
  const isConnectionLost = await run.adapter.exec('select').then(
    () => false,
    () => true,
  );
  const facts = { attempts, isConnectionLost, blockers: run.watch.names(), stepsDone: journal.stepsDone };
  const failure = describeFailure(migration, stepError, facts);
  // Nothing depends on this record: what is committed is known from the progress row alone.
  await journal.recordFailure(failure, attempted).catch(() => {});
  return failure;
}

/** Applies one migration from where it stands. A failure is recorded and returned. */
export async function runMigration(
  run: Run,
  migration: PlannedMigration,
): Promise<AppliedFile | { failure: ApplyFailure }> {
  const file = new FileRun(run, migration);
  const { id, path, steps, isStepwise } = migration;
  const { journal } = file;
  const stopListening = run.adapter.onNotice(file.notices.receive);
  try {
    if (journal.stepsDone > 0) file.note(`Resuming at step ${journal.stepsDone + 1} of ${steps.length}`);
    for (const step of sessionSteps(steps.slice(0, journal.stepsDone))) await run.adapter.exec(step.sql);
    const staysStepwise = isStepwise || (journal.stepsDone > 0 && segmentsOf(steps, false).length > 1);
    for (const segment of segmentsOf(steps.slice(journal.stepsDone), staysStepwise)) await runSegment(file, segment);
  } catch (error) {
    return { failure: await recordFailure(file, error) };
  } finally {
    stopListening();
  }
  const notices = journal.notices.length > 0 ? { notices: journal.notices } : {};
  return {
    id,
    path,
    steps: steps.filter((step) => !isTransactionControl(step)).length,
    elapsedMs: journal.elapsedMs,
    artifacts: journal.artifacts,
    ...notices,
  };
}
