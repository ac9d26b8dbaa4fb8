import { postgresFields } from '@sbtools/postgres';
import type { PlannedStep } from '../migration.js';
import { hashSteps } from '../step-hash.js';
import { StepError } from './failure.js';
import type { FileRun } from './file-run.js';
import { keepBefore } from './keep.js';
import { reportLosses } from './loss-guard.js';
import { type NonTransactionalHandler, nonTransactionalHandler } from './non-transactional.js';

/** A concurrent build waits for every older transaction, and each failed attempt costs a whole scan. */
const CONCURRENT_TIMEOUT_FACTOR = 15;
const CONCURRENT_RETRIES = 2;

async function withLongerLockTimeout(file: FileRun, work: () => Promise<void>): Promise<void> {
  const { adapter, lockTimeoutMs } = file.run;
  const setTimeoutFrom = (from: number, to: number): Promise<unknown> =>
    adapter.exec(`select pg_catalog.set_config('lock_timeout', '${to}', false)
      where pg_catalog.current_setting('lock_timeout')::interval = interval '${from} ms'`);
  // A timeout that the file has set is left alone.
  const longer = Math.min(lockTimeoutMs * CONCURRENT_TIMEOUT_FACTOR, 2 ** 31 - 1);
  await setTimeoutFrom(lockTimeoutMs, longer);
  await work();
  await setTimeoutFrom(longer, lockTimeoutMs);
}

async function attempt(
  file: FileRun,
  step: PlannedStep,
  handler: NonTransactionalHandler | undefined,
  before: number[],
): Promise<void> {
  try {
    await handler?.cleanUp?.(before);
    await (handler?.run ? file.notices.during(async () => handler.run?.(before)) : file.execute(step));
  } catch (error) {
    throw error instanceof StepError ? error : new StepError(step, error, handler?.run && 0);
  }
}

/** The ledger marks the step as started beforehand, since the step and its record cannot commit together. */
export async function runNonTransactional(file: FileRun, step: PlannedStep): Promise<void> {
  const { adapter, tracker, lockRetries } = file.run;
  const { journal } = file;
  const handler = nonTransactionalHandler(adapter, step, file.note);
  const hash = hashSteps([step]);
  const interrupted = journal.inFlight?.hash === hash ? journal.inFlight : undefined;
  const before = interrupted?.before ?? (await handler?.readOids()) ?? [];
  const artifacts = await file.transaction(async () => {
    const kept = await keepBefore(file, step);
    await journal.commit([], { hash, before });
    return kept;
  });

  const stepRun = await file.timed(step, async () => {
    if (interrupted && (await handler?.isDone(before))) return;
    // A statement that cannot be inspected may have committed part of its work, so it is never retried automatically.
    const retries = handler ? Math.min(lockRetries, handler.isConcurrent ? CONCURRENT_RETRIES : lockRetries) : 0;
    const work = (): Promise<void> => file.retrying(() => attempt(file, step, handler, before), retries);
    try {
      await (handler?.isConcurrent
        ? withLongerLockTimeout(file, work)
        : handler
          ? work()
          : reportLosses(file, step, work));
    } catch (error) {
      // An invalid index slows writes, and a unique one refuses some. If it cannot go now, the next run removes it.
      await adapter
        .exec(`set lock_timeout = ${file.run.lockTimeoutMs}`)
        .then(() => handler?.cleanUp?.(before))
        .catch(() => {});
      if (!handler && error instanceof StepError && postgresFields(error.cause).code) journal.inFlight = undefined;
      throw error;
    }
  });
  tracker?.note(await handler?.relation?.());
  await file.transaction(() => journal.commit([{ ...stepRun, artifacts }]));
}
