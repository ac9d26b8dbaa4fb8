import { postgresFields } from '@sbtools/postgres';
import type { PlannedStep } from '../migration.js';
import { hashSteps } from '../step-hash.js';
import { StepError } from './failure.js';
import type { FileRun } from './file-run.js';
import { keepBefore } from './keep.js';
import { type LoneStatement, loneStatement } from './lone-statements.js';

/** A concurrent build waits for every older transaction, and each failed attempt costs a whole scan. */
const CONCURRENT_PATIENCE = 15;
const CONCURRENT_RETRIES = 2;

async function withPatience(file: FileRun, work: () => Promise<void>): Promise<void> {
  const { adapter, lockTimeoutMs } = file.run;
  const setTimeoutFrom = (from: number, to: number): Promise<unknown> =>
    adapter.exec(`select pg_catalog.set_config('lock_timeout', '${to}', false)
      where pg_catalog.current_setting('lock_timeout')::interval = interval '${from} ms'`);
  // A timeout that the file has set is left alone.
  const longer = Math.min(lockTimeoutMs * CONCURRENT_PATIENCE, 2 ** 31 - 1);
  await setTimeoutFrom(lockTimeoutMs, longer);
  await work();
  await setTimeoutFrom(longer, lockTimeoutMs);
}

async function attempt(
  file: FileRun,
  step: PlannedStep,
  lone: LoneStatement | undefined,
  before: number[],
): Promise<void> {
  try {
    await lone?.cleanUp?.(before);
    await (lone?.run ? lone.run(before) : file.execute(step));
  } catch (error) {
    throw error instanceof StepError ? error : new StepError(step, error, lone?.run && 0);
  }
}

/** The step is noted in the ledger before it starts, since its own end cannot be committed with its record. */
export async function runAlone(file: FileRun, step: PlannedStep): Promise<void> {
  const { adapter, tracker, lockRetries } = file.run;
  const { journal } = file;
  const lone = loneStatement(adapter, step, file.note);
  const hash = hashSteps([step]);
  const interrupted = journal.inFlight?.hash === hash ? journal.inFlight : undefined;
  const before = interrupted?.before ?? (await lone?.survey()) ?? [];
  const artifacts = await file.transaction(async () => {
    const kept = await keepBefore(file, step);
    await journal.commit([], { hash, before });
    return kept;
  });

  const stepRun = await file.timed(step, async () => {
    if (interrupted && (await lone?.isDone(before))) return;
    // What cannot be inspected may have committed some of its work, so it is not tried again unasked.
    const retries = lone ? Math.min(lockRetries, lone.isConcurrent ? CONCURRENT_RETRIES : lockRetries) : 0;
    const work = (): Promise<void> => file.retrying(() => attempt(file, step, lone, before), retries);
    try {
      await (lone?.isConcurrent ? withPatience(file, work) : work());
    } catch (error) {
      // An invalid index slows writes, and a unique one refuses some. If it cannot go now, the next run removes it.
      await adapter
        .exec(`set lock_timeout = ${file.run.lockTimeoutMs}`)
        .then(() => lone?.cleanUp?.(before))
        .catch(() => {});
      if (!lone && error instanceof StepError && postgresFields(error.cause).code) journal.inFlight = undefined;
      throw error;
    }
  });
  tracker?.note(await lone?.relation?.());
  await file.transaction(() => journal.commit([{ ...stepRun, artifacts }]));
}
