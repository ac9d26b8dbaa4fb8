import { type Adapter, introspect, postgresFields } from '@sbtools/postgres';
import { listed, messageOf, redactSecrets, SbtError } from '@sbtools/sdk';
import { type AppliedMigration, listAppliedMigrations } from '../../ledger/applied.js';
import { correctionSql } from '../../ledger/corrections.js';
import { openHistory } from '../../ledger/history.js';
import { listProgress } from '../../ledger/progress.js';
import { withRunnerLock } from '../../ledger/runner-lock.js';
import { type PartChanges, splitSchema } from '../../ledger/schema-parts.js';
import { readStoredSnapshots, snapshotInsertSql } from '../../ledger/snapshots.js';
import { removeLeftovers } from '../../recovery/online/cleanup.js';
import { withoutTemporaryObjects } from '../../recovery/online/staged.js';
import { type OnlineOptions, Workspace } from '../../recovery/online/workspace.js';
import { findNamed } from '../history/compare.js';
import { forgetSql } from '../history/forget.js';
import { detectSettings } from '../inputs.js';
import type { ApplyOptions, LockOptions } from '../options.js';
import { refuseIfAny } from '../problem.js';
import { BlockerWatch } from '../run/blockers.js';
import { DEFAULT_LOCK_TIMEOUT_MS, isLockFailure } from '../run/lock-retry.js';
import { openRunnerSession } from '../run/session.js';
import { execute, type Pending } from './execute.js';
import { foresee } from './foresee.js';
import { idOf, planRollback } from './plan.js';
import { rollbackPolicyProblems } from './policy.js';
import { describeConflict, refusal, refuseConflicts, WRITE_A_MIGRATION } from './refusal.js';
import type { UndoneMigration } from './undo-migration.js';

export interface RollbackOptions
  extends LockOptions,
    OnlineOptions,
    Pick<ApplyOptions, 'settings' | 'waitMs' | 'onNote' | 'environment' | 'ticket' | 'allowDestructive' | 'maxRisk'> {
  /** Only say what would be done, and refuse as the rollback would because of today's rows. */
  dryRun?: boolean;
  /** Undo the schema although changes to rows stay. */
  schemaOnly?: boolean;
  /** Bring the old values back even where that replaces later writes. What it replaces is kept. */
  overwrite?: boolean;
  /** Is called before anything is written. Throw to stop. */
  confirm?(preview: readonly UndoneMigration[]): Promise<void>;
}

/** Newest first. */
function newestOf(applied: readonly AppliedMigration[], names: readonly string[]): AppliedMigration[] {
  const chosen = new Set(names.map((name) => findNamed(applied, name, (row) => row)));
  const since = applied.slice(applied.findIndex((row) => chosen.has(row)));
  const later = since.filter((row) => !chosen.has(row)).map(({ id }) => id);
  if (later.length === 0) return since.toReversed();
  throw refusal(
    `${listed(later.slice(0, 5))} came after ${since[0]?.id}`,
    'Roll the later migrations back too, or first.',
  );
}

async function refuseHalfApplied(adapter: Adapter): Promise<void> {
  const halfApplied = (await listProgress(adapter)).find(
    ({ stepsDone, inFlight }) => stepsDone > 0 || inFlight?.cursor,
  );
  if (!halfApplied) return;
  throw refusal(
    `${halfApplied.migrationId} is half applied`,
    'Finish it with sbt migrate apply, or settle it with sbt migrate repair.',
  );
}

const describeWait = (id: string): string =>
  `Reads and writes of ${id} wait while its rows are checked and carried back`;

function previewOf({
  plan,
  forecast: { conflicts, unchecked, removes, blocked, riskLevel },
}: Pending): UndoneMigration {
  const rebuilt = plan.derivations.flatMap((each) => (each.kind === 'table' && each.rebuilt ? each.rebuilt.id : []));
  return {
    id: plan.id,
    sql: plan.ops.map(({ sql }) => sql),
    restored: plan.refills.filter(({ table }) => !rebuilt.includes(idOf(table))).map(({ artifact }) => artifact),
    kept: [],
    removes,
    riskLevel,
    warnings: [
      ...conflicts.map((conflict) => `Overwrites ${describeConflict(conflict)}`),
      ...blocked.map(describeWait),
      ...unchecked.map((id) => `The rows of ${id} can be checked only during the rollback, which may still refuse`),
    ],
  };
}

function explain(error: unknown, blockers: string | undefined): SbtError {
  if (isLockFailure(error)) {
    return refusal(
      `Could not get a lock${blockers ? `, blocked by ${blockers}` : ''}`,
      'Nothing was changed. Run the command again later.',
    );
  }
  if (error instanceof SbtError && error.hint?.startsWith('Nothing was changed')) return error;
  if (error instanceof SbtError)
    return refusal(`Cannot roll back: ${error.message}`, `Nothing was changed. ${error.hint}`);
  const { detail, code } = postgresFields(error);
  const problem = redactSecrets([messageOf(error), detail].filter(Boolean).join('. '));
  const isLost =
    code === undefined ? /connection|terminated/i.test(problem) : !/^\w{5}$/.test(code) || /^(08|57P|E)/.test(code);
  return refusal(
    `Cannot roll back: ${problem}`,
    isLost ? 'It is done in full or not at all: see sbt migrate status.' : `Nothing was changed. ${WRITE_A_MIGRATION}`,
  );
}

/**
 * Undoes the newest migrations in one transaction, and puts back the data that they destroyed. Rows written since keep
 * their values, and what it removes is kept in turn. It refuses what it cannot reverse.
 */
export function rollbackMigrations(
  adapter: Adapter,
  ids: readonly string[],
  options: RollbackOptions = {},
): Promise<UndoneMigration[]> {
  const { dryRun = false, overwrite = false, lockTimeoutMs = DEFAULT_LOCK_TIMEOUT_MS } = options;
  async function rollBack(): Promise<UndoneMigration[]> {
    if (ids.length === 0) return [];
    if (!dryRun) await removeLeftovers(adapter);
    await refuseHalfApplied(adapter);
    const applied = await listAppliedMigrations(adapter);
    const rows = newestOf(applied, ids);
    const stored = await readStoredSnapshots(adapter);
    const { profile } = options.settings ?? (await detectSettings(adapter));
    const graph = withoutTemporaryObjects(await introspect(adapter, { profile }));
    const rollback = await planRollback(adapter, rows, stored, splitSchema(graph), { ...options, profile });

    options.onProgress?.('Checking the rows written since');
    const [{ searchPath } = { searchPath: '' }] = await adapter.query<{ searchPath: string }>(
      `select pg_catalog.current_setting('search_path') as "searchPath"`,
    );
    const pending: Pending[] = [];
    for (const plan of rollback.undos) {
      const forecast = await foresee(adapter, plan, searchPath, options).catch((error: unknown) =>
        Promise.reject(explain(error, undefined)),
      );
      refuseConflicts(
        plan.id,
        forecast.conflicts.filter(({ canOverwrite }) => !(overwrite && canOverwrite)),
      );
      pending.push({ plan, forecast });
    }
    const preview = pending.map(previewOf);
    const problems = rollbackPolicyProblems(preview, options);
    preview[0]?.warnings?.push(
      ...problems.map(({ message, hint }) => `The rollback would be refused: ${message}. ${hint}`),
    );
    if (dryRun) return preview;
    refuseIfAny(problems);
    await options.confirm?.(preview);
    for (const id of pending.flatMap(({ forecast }) => forecast.blocked)) options.onNote?.(describeWait(id));

    const historyId = await openHistory(adapter);
    const remaining = applied.slice(0, -rows.length);
    const ledgerSql = (changes: PartChanges): string =>
      [
        ...rows.flatMap((row) => [
          ...forgetSql(historyId, row.id, row, remaining),
          correctionSql(historyId, row.id, 'rolled back', options.ticket),
        ]),
        snapshotInsertSql(historyId, [{ migrationId: `rollback:${rows.at(-1)?.id}`, phase: 'baseline', changes }]),
      ].join(';\n');
    const session = await openRunnerSession(adapter, lockTimeoutMs);
    const watch = new BlockerWatch(adapter, session.pid, lockTimeoutMs);
    const workspace = new Workspace(adapter, { ...options, blockers: () => watch.names() });
    try {
      return await watch.during(() =>
        execute(workspace, { rollback, pending, graph, searchPath, ledgerSql }, overwrite),
      );
    } catch (error) {
      throw explain(error, watch.names());
    } finally {
      await workspace.close();
      await watch.close();
      await session.restore();
    }
  }
  return dryRun ? rollBack() : withRunnerLock(adapter, options, rollBack);
}
