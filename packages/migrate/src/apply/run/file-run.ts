import { messageOf } from '@sbtools/sdk';
import type { PlannedMigration, PlannedStep } from '../migration.js';
import { StepError } from './failure.js';
import { Journal, type StepRun } from './journal.js';
import { noteWrittenRows } from './keep.js';
import { retryOnLockFailure } from './lock-retry.js';
import { NoticeLog } from './notices.js';
import type { Run } from './run.js';
import { isLocalSetting, localSettingsAt } from './session-state.js';

const deallocatesAll = ({ sql }: PlannedStep): boolean => /^(deallocate\s+(prepare\s+)?|discard\s+)all\b/i.test(sql);

const resetsSettings = ({ changes, sql }: PlannedStep): boolean =>
  /^discard\s+all\b/i.test(sql) || changes.some((change) => change.kind === 'set' && change.value === undefined);

/** The state of one migration while it is being applied. */
export class FileRun {
  readonly journal: Journal;
  readonly notices: NoticeLog = new NoticeLog();
  /** The steps of the latest attempt. */
  attempted: StepRun[] = [];
  attempts = 0;
  private readonly firstLocalSetting: number;

  constructor(
    readonly run: Run,
    readonly migration: PlannedMigration,
  ) {
    this.journal = new Journal(run, migration, this.notices);
    this.firstLocalSetting = migration.steps.find(isLocalSetting)?.index ?? Number.POSITIVE_INFINITY;
  }

  readonly note = (message: string): void => this.run.onNote?.(`${this.migration.path}: ${message}`);

  /** Reports and times a step, and attributes any error to it. */
  async timed(step: PlannedStep, work: (stepRun: StepRun) => Promise<unknown>): Promise<StepRun> {
    this.run.onStep?.(this.migration, step);
    const stepRun: StepRun = { step, startedAt: new Date(), elapsedMs: 0, artifacts: [], notices: [] };
    this.notices.startStep(stepRun.notices, (text) =>
      this.run.onNotice?.(`${this.migration.path}:${step.line}: ${text}`),
    );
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

  /** Runs a step's SQL exactly as it is written. */
  async execute(step: PlannedStep): Promise<void> {
    const { adapter, tracker, session } = this.run;
    try {
      const { rowCount } = await this.notices.during(() =>
        step.copyData === undefined ? adapter.exec(step.sql) : adapter.copyIn(step.sql, step.copyData),
      );
      if (resetsSettings(step) && session.restorePathSql) await adapter.exec(session.restorePathSql);
      await noteWrittenRows(this, step, rowCount);
      if (deallocatesAll(step)) tracker?.prepared.forget();
    } catch (error) {
      throw new StepError(step, error, 0);
    }
  }

  /** Call it first in a transaction that begins at `step`, where the file itself did not begin one. */
  async repeatLocalSettings(step: PlannedStep): Promise<void> {
    const { steps, isStepwise } = this.migration;
    // Where each statement commits, a local setting reaches only as far as the backfill right after it.
    if (step.index <= this.firstLocalSetting || (isStepwise && !step.backfill)) return;
    for (const { sql } of localSettingsAt(steps, step.index)) await this.run.adapter.exec(sql);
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

  /** Opens a transaction for `work` to commit. A lock timeout rolls it back, so no lock is held between attempts. */
  transaction<Result>(work: () => Promise<Result>): Promise<Result> {
    const { adapter } = this.run;
    return this.retrying(async () => {
      this.attempted = [];
      try {
        await adapter.exec('begin');
        return await work();
      } catch (error) {
        // On a lost connection this fails too, and the first error is the one to report.
        await adapter.exec('rollback').catch(() => {});
        throw error;
      }
    });
  }
}
