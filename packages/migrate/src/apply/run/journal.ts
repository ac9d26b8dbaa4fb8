import { appliedDeleteSql, appliedInsertSql } from '../../ledger/applied.js';
import { type InFlight, progressDeleteSql, progressSql } from '../../ledger/progress.js';
import type { PartChanges } from '../../ledger/schema-parts.js';
import { type StoredSnapshot, snapshotInsertSql } from '../../ledger/snapshots.js';
import {
  type Kept,
  type MigrationStepRow,
  type StepUndo,
  stepsInsertSql,
  supersedeStepsSql,
} from '../../ledger/steps.js';
import { supabaseInsertSql } from '../../ledger/supabase-history.js';
import { checksumOfStatements } from '../history/comment-edits.js';
import type { PlannedMigration, PlannedStep } from '../migration.js';
import { isPrepare } from '../segments.js';
import { hashSteps, NO_STEPS } from '../step-hash.js';
import { reachOfSteps } from '../tracking/reach.js';
import { TRACKING_SETTINGS } from '../tracking/tracking-settings.js';
import type { ApplyFailure } from './failure.js';
import type { NoticeLog } from './notices.js';
import type { Run } from './run.js';

export interface StepRun {
  step: PlannedStep;
  startedAt: Date;
  elapsedMs: number;
  artifacts: Kept[];
  notices: string[];
  /** For a step that wrote rows: how many, and the ids of the transaction and subtransaction that it ran in. */
  written?: Pick<StepUndo, 'rowCount' | 'xids'>;
  /** The file itself rolled it back. */
  isUndone?: boolean;
}

/** Writes one migration's record, always in the transaction whose work it describes. */
export class Journal {
  stepsDone: number;
  inFlight: InFlight | undefined;
  readonly artifacts: string[] = [];
  /** Those of the committed steps, each with its line. */
  readonly notices: { line: number; text: string }[] = [];
  private readonly historyId: number;
  private stepsHash: string;
  private hasBegun: boolean;
  private readonly start = performance.now();

  constructor(
    private readonly run: Run,
    private readonly migration: PlannedMigration,
    private readonly noticeLog: NoticeLog,
  ) {
    const { progress } = migration;
    this.historyId = run.historyId;
    this.stepsDone = progress?.stepsDone ?? 0;
    this.stepsHash = progress?.stepsHash ?? NO_STEPS;
    this.inFlight = progress?.inFlight;
    this.hasBegun = progress !== undefined;
  }

  get elapsedMs(): number {
    return Math.round(performance.now() - this.start);
  }

  /** Commits the open transaction with the record of these steps, and of the migration if they are its last. */
  async commit(done: readonly StepRun[], inFlight?: InFlight): Promise<void> {
    const { run, migration } = this;
    const steps = done.map(({ step }) => step);
    const stepsDone = this.stepsDone + done.length;
    const stepsHash = hashSteps(steps, this.stepsHash);
    const isLast = stepsDone === migration.steps.length;
    const reach = reachOfSteps(steps);

    // Deferred triggers must fire first, under the file's own role and settings.
    const switchToRunnerRoleSql = `set constraints all immediate; ${run.session.runnerRoleSql}; ${TRACKING_SETTINGS}`;
    const observeSql = run.tracker?.observeSql(reach);
    const result = await this.noticeLog.during(() => run.adapter.exec(`${switchToRunnerRoleSql}; ${observeSql ?? ''}`));
    const observed = observeSql ? result.rows() : undefined;
    const capture = isLast || steps.length > 0 ? await run.tracker?.capture(reach, observed) : undefined;

    const deallocates = isLast && migration.steps.some(isPrepare);
    const snapshots = this.snapshots(capture?.changes);
    const script = [
      ...this.stepsSql(done.map((each) => this.rowOf(each, 'ok'))),
      ...(isLast
        ? this.appliedSql()
        : [progressSql(this.historyId, { migrationId: migration.id, stepsDone, stepsHash, inFlight })]),
      ...(snapshots.length > 0 ? [snapshotInsertSql(this.historyId, snapshots)] : []),
      'commit',
      ...(isLast ? [run.session.resetSql] : []),
      ...(deallocates ? ['deallocate all'] : []),
    ];
    await run.adapter.exec(script.join(';\n'));

    if (deallocates) run.tracker?.prepared.forget();
    capture?.accept();
    if (snapshots.length > 0) run.unrecorded = new Map();
    if (isLast && migration.version !== undefined) run.sharedVersions?.add(migration.version);
    for (const { artifacts } of done) this.artifacts.push(...artifacts.map(({ name }) => name));
    for (const { step, notices } of done) this.notices.push(...notices.map((text) => ({ line: step.line, text })));
    Object.assign(this, { stepsDone, stepsHash, inFlight, hasBegun: true });
  }

  /** Call it outside a transaction. `attempted` are the steps that were rolled back, the failed one included. */
  async recordFailure(failure: ApplyFailure, attempted: readonly StepRun[]): Promise<void> {
    const { run, migration, stepsDone, stepsHash, inFlight } = this;
    const runs = new Map(attempted.map((each) => [each.step, each]));
    const rows = migration.steps.slice(stepsDone).map((step) => {
      const stepRun = {
        step,
        startedAt: new Date(),
        elapsedMs: 0,
        notices: [],
        ...runs.get(step),
        artifacts: [],
        isUndone: true,
      };
      const isFailedStep = step.index === failure.stepIndex;
      return isFailedStep
        ? { ...this.rowOf(stepRun, 'failed'), error: failure.message }
        : this.rowOf(stepRun, 'skipped');
    });
    const progress = progressSql(this.historyId, { migrationId: migration.id, stepsDone, stepsHash, inFlight });
    await run.adapter.exec([run.session.resetSql, ...this.stepsSql(rows), progress].join(';\n'));
  }

  private snapshots(after: PartChanges | undefined): Omit<StoredSnapshot, 'recordedAt'>[] {
    const { unrecorded } = this.run;
    const migrationId = this.migration.id;
    const rows: Omit<StoredSnapshot, 'recordedAt'>[] = [];
    // Each commit has its snapshot, so what is unrecorded on resuming was done by someone else.
    if (!this.hasBegun || unrecorded.size > 0)
      rows.push({ migrationId, phase: this.hasBegun ? 'baseline' : 'before', changes: unrecorded });
    if (after) rows.push({ migrationId, phase: 'after', changes: after });
    return rows;
  }

  private stepsSql(rows: readonly MigrationStepRow[]): string[] {
    if (rows.length === 0) return [];
    const { id } = this.migration;
    const hasRows = this.hasBegun || this.run.triedBefore.has(id);
    return [
      ...(hasRows ? [supersedeStepsSql(this.historyId, id, this.stepsDone)] : []),
      stepsInsertSql(this.historyId, rows),
    ];
  }

  private rowOf(
    { step, startedAt, elapsedMs, artifacts, notices, written, isUndone }: StepRun,
    outcome: MigrationStepRow['outcome'],
  ): MigrationStepRow {
    const undo = {
      ...written,
      ...(step.events.length > 0 && { events: step.events }),
      ...(artifacts.length > 0 && { artifacts }),
    };
    return {
      migrationId: this.migration.id,
      stepIndex: step.index,
      opKind: step.kind,
      riskLevel: step.level,
      line: step.line,
      sql: step.sql,
      startedAt,
      elapsedMs,
      outcome,
      notices: notices.length > 0 ? notices : undefined,
      undo: isUndone || Object.keys(undo).length === 0 ? undefined : undo,
    };
  }

  private appliedSql(): string[] {
    const { id, version, name, checksum, steps, ops } = this.migration;
    const path = ops ? undefined : this.migration.path;
    const { sharedVersions, recorder, ticket } = this.run;
    const shared = sharedVersions !== undefined && version !== undefined;
    const riskLevel = steps.reduce((worst, { level }) => Math.max(worst, level), 0);
    const { elapsedMs } = this;
    const script = [
      appliedInsertSql(this.historyId, {
        id,
        version,
        name,
        path,
        checksum,
        statementsChecksum: checksumOfStatements(steps),
        source: 'sbt',
        shared,
        runner: recorder?.nameFor(id),
        elapsedMs,
        riskLevel,
        ticket,
      }),
    ];
    if (this.migration.repeatable) script.unshift(appliedDeleteSql(this.historyId, id));
    if (this.hasBegun) script.push(progressDeleteSql(this.historyId, id));
    script.push(...(recorder?.recordSql(id) ?? []));
    if (!shared) return script;
    const statements = steps.map(({ sql }) => sql);
    return [...script, supabaseInsertSql({ version, name, statements }, sharedVersions.has(version) ? 'keep' : 'fail')];
  }
}
