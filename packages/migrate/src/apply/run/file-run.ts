import type { ExecResult } from '@sbtools/postgres';
import { messageOf } from '@sbtools/sdk';
import type { PlannedMigration, PlannedStep } from '../migration.js';
import { StepError } from './failure.js';
import { Journal, type StepRun } from './journal.js';
import { retryOnLockFailure } from './lock-retry.js';
import type { Run } from './run.js';

/** SQL that shares a step's round trip. */
export type Wrapping = [before: string, after: string];

export const deallocatesAll = ({ sql }: PlannedStep): boolean =>
  /^(deallocate\s+(prepare\s+)?|discard\s+)all\b/i.test(sql);

/** One migration on its way through a run. */
export class FileRun {
  readonly journal: Journal;
  /** The steps of the latest attempt. */
  attempted: StepRun[] = [];
  attempts = 0;

  constructor(
    readonly run: Run,
    readonly migration: PlannedMigration,
  ) {
    this.journal = new Journal(run, migration);
  }

  readonly note = (message: string): void => this.run.onNote?.(`${this.migration.path}: ${message}`);

  /** Announces and times a step, and makes it the culprit of any error. */
  async timed(step: PlannedStep, work: (stepRun: StepRun) => Promise<unknown>): Promise<StepRun> {
    this.run.onStep?.(this.migration, step);
    const stepRun: StepRun = { step, startedAt: new Date(), elapsedMs: 0, artifacts: [] };
    this.attempted.push(stepRun);
    const start = performance.now();
    try {
      await work(stepRun);
      return stepRun;
    } catch (error) {
      throw error instanceof StepError ? error : new StepError(step, error);
    } finally {
      stepRun.elapsedMs = Math.round((performance.now() - start) * 10) / 10;
    }
  }

  /** Runs a step's SQL as it is written, in one round trip with what goes before and after it. */
  async execute(step: PlannedStep, [before, after]: Wrapping = ['', '']): Promise<ExecResult> {
    const { adapter, tracker } = this.run;
    const sql = before + step.sql + after;
    try {
      const result = await (step.copyData === undefined ? adapter.exec(sql) : adapter.copyIn(sql, step.copyData));
      if (deallocatesAll(step)) tracker?.prepared.forget();
      return result;
    } catch (error) {
      throw new StepError(step, error, before.length);
    }
  }

  /** Runs and times steps without waiting between them, where the session allows it. Gives the last one's result. */
  async executeAll(
    steps: readonly PlannedStep[],
    wrapping: (step: PlannedStep) => Wrapping,
  ): Promise<ExecResult | undefined> {
    const send = (step: PlannedStep): Promise<ExecResult> => this.execute(step, wrapping(step));
    const sent = (steps.length > 1 && this.run.adapter.pipeline?.(() => steps.map(send))) || [];
    const settled = Promise.allSettled(sent);
    let result: ExecResult | undefined;
    try {
      for (const [index, step] of steps.entries()) {
        await this.timed(step, async () => {
          result = await (sent[index] ?? send(step));
        });
      }
      return result;
    } finally {
      await settled;
    }
  }

  /** `attempt` must leave nothing behind when it fails. */
  retrying<Result>(attempt: () => Promise<Result>, retries = this.run.lockRetries): Promise<Result> {
    const { watch } = this.run;
    this.attempts = 0;
    const watched = (): Promise<Result> => {
      this.attempts++;
      return watch.during(attempt);
    };
    return retryOnLockFailure(retries, watched, (retry, error) => {
      const cause = watch.names() ? `blocked by ${watch.names()}` : messageOf(error);
      this.note(`${cause}; trying again (${retry} of ${retries})`);
    });
  }

  /**
   * Opens a transaction for `work` to commit. After a lock timeout all of it is done again, so that no lock is held
   * meanwhile.
   */
  transaction<Result>(work: (isOpen: boolean) => Promise<Result>, { opensItself = false } = {}): Promise<Result> {
    const { adapter } = this.run;
    return this.retrying(async () => {
      this.attempted = [];
      const { isOpenedAhead } = this.run;
      this.run.isOpenedAhead = false;
      try {
        if (!isOpenedAhead && !opensItself) await adapter.exec('begin');
        return await work(isOpenedAhead || !opensItself);
      } catch (error) {
        // On a lost connection this fails too, and the first error is the one to report.
        await adapter.exec('rollback').catch(() => {});
        throw error;
      }
    });
  }
}
