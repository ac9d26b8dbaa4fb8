import { type Adapter, introspect, postgresFields } from '@sbtools/postgres';
import type { Profile, SchemaGraph } from '@sbtools/schema';
import { listed, messageOf, redactSecrets, SbtError } from '@sbtools/sdk';
import { type AppliedMigration, listAppliedMigrations } from '../../ledger/applied.js';
import { correctionSql } from '../../ledger/corrections.js';
import { openHistory } from '../../ledger/history.js';
import { listProgress } from '../../ledger/progress.js';
import { withRunnerLock } from '../../ledger/runner-lock.js';
import { changedParts, joinSchema } from '../../ledger/schema-parts.js';
import { baselineSql, partsAround, readStoredSnapshots, type StoredSnapshot } from '../../ledger/snapshots.js';
import { listMigrationSteps } from '../../ledger/steps.js';
import { findNamed } from '../history/compare.js';
import { forgetSql } from '../history/forget.js';
import { detectSettings } from '../inputs.js';
import type { ApplyOptions, LockOptions } from '../options.js';
import { BlockerWatch } from '../run/blockers.js';
import { DEFAULT_LOCK_RETRIES, DEFAULT_LOCK_TIMEOUT_MS, isLockFailure, retryOnLockFailure } from '../run/lock-retry.js';
import { openRunnerSession } from '../run/session.js';
import { reversalOf } from './reversal.js';
import { difference, objectsOf, Undo, type Undoable, type UndoneMigration, withParts } from './undo-migration.js';

export interface RollbackOptions extends LockOptions, Pick<ApplyOptions, 'settings' | 'waitMs' | 'onNote'> {
  /** Only say what would be done. Renames show as a drop and an addition there. */
  dryRun?: boolean;
  /** Undo the schema although changes to rows stay. */
  schemaOnly?: boolean;
  /** Is called before anything is written. Throw to stop. */
  confirm?(preview: readonly UndoneMigration[]): Promise<void>;
}

const refusal = (message: string, hint: string): SbtError =>
  new SbtError('CANNOT_ROLL_BACK', message, { hint, refusal: true });

const WRITE_ONE = 'Write a new migration that undoes it.';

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

/** Roles, buckets and the server's version are in a snapshot, but are no part of a difference. */
const isSchemaPart = (key: string): boolean => !/^(graph$|roles |buckets )/.test(key);

async function undoableOf(
  adapter: Adapter,
  row: AppliedMigration,
  stored: readonly StoredSnapshot[],
  options: RollbackOptions,
): Promise<Undoable> {
  const { id } = row;
  const around = row.source === 'sbt' ? partsAround(stored, id) : undefined;
  if (!around) throw refusal(`${id} was not run by sbt, so the schema before it is not known`, WRITE_ONE);
  const reversal = reversalOf(joinSchema(around.before), await listMigrationSteps(adapter, id));
  if (reversal.irreversible.length > 0 && !options.schemaOnly) {
    const hint = `${WRITE_ONE} To undo its schema and leave the rest as it is, add --schema-only.`;
    throw refusal(`${id} cannot be reversed: ${listed([...new Set(reversal.irreversible)].slice(0, 5))}`, hint);
  }
  const keys = [...changedParts(around.before, around.after).keys()].filter(isSchemaPart);
  const [before, after] = [
    changedParts(around.after, around.before, keys),
    changedParts(around.before, around.after, keys),
  ];
  return { id, before, after, ...reversal };
}

/** It also finds what has changed since, which a rollback would silently take away. */
function preview(migrations: readonly Undoable[], start: SchemaGraph, profile: Profile): UndoneMigration[] {
  let graph = start;
  return migrations.map(({ id, before, after, refills }) => {
    const drift = difference(withParts(graph, after), graph, profile);
    if (drift.length > 0) {
      throw refusal(
        `${objectsOf(drift)} changed outside the migrations since ${id}`,
        'See sbt migration-audit, and undo that first.',
      );
    }
    const earlier = withParts(graph, before);
    const sql = difference(graph, earlier, profile).map((op) => op.sql);
    graph = earlier;
    return { id, sql, restored: refills.map(({ artifact }) => artifact), kept: [] };
  });
}

async function undoAll(
  adapter: Adapter,
  migrations: readonly Undoable[],
  start: SchemaGraph,
  profile: Profile,
  historyId: number,
  ledgerSql: string[],
): Promise<UndoneMigration[]> {
  const results: UndoneMigration[] = [];
  let graph = start;
  try {
    // Definitions are stored as they print with no search path, and a body can name what is made after it.
    await adapter.exec("begin; set local search_path = ''; set local check_function_bodies = off");
    for (const migration of migrations) {
      const step = await new Undo(adapter, profile, migration).from(graph);
      results.push(step.undone);
      graph = step.graph;
    }
    const baseline = await baselineSql(adapter, historyId, `rollback:${migrations.at(-1)?.id}`, graph);
    await adapter.exec([...ledgerSql, baseline, 'commit'].join(';\n'));
    return results;
  } catch (error) {
    await adapter.exec('rollback').catch(() => {});
    throw error;
  }
}

function explain(error: unknown, blockers: string | undefined): SbtError {
  if (isLockFailure(error)) {
    return refusal(
      `Could not get a lock${blockers ? `, blocked by ${blockers}` : ''}`,
      'Nothing was changed. Run the command again later.',
    );
  }
  if (error instanceof SbtError)
    return refusal(`Cannot roll back: ${error.message}`, `Nothing was changed. ${error.hint}`);
  const { detail, code } = postgresFields(error);
  const problem = redactSecrets([messageOf(error), detail].filter(Boolean).join('. '));
  const isLost = !code || !/^\w{5}$/.test(code) || /^(08|57P|E)/.test(code);
  return refusal(
    `Cannot roll back: ${problem}`,
    isLost ? 'It is done in full or not at all: see sbt migrate status.' : `Nothing was changed. ${WRITE_ONE}`,
  );
}

/**
 * Takes the newest migrations back from their snapshots, in one transaction, and puts back the data that they
 * destroyed. What it removes is kept in turn. It refuses what it cannot reverse.
 */
export function rollbackMigrations(
  adapter: Adapter,
  ids: readonly string[],
  options: RollbackOptions = {},
): Promise<UndoneMigration[]> {
  async function rollBack(): Promise<UndoneMigration[]> {
    if (ids.length === 0) return [];
    const halfApplied = (await listProgress(adapter)).find(
      ({ stepsDone, inFlight }) => stepsDone > 0 || inFlight?.cursor,
    );
    if (halfApplied) {
      throw refusal(
        `${halfApplied.migrationId} is half applied`,
        'Finish it with sbt migrate apply, or settle it with sbt migrate repair.',
      );
    }
    const applied = await listAppliedMigrations(adapter);
    const rows = newestOf(applied, ids);
    const stored = await readStoredSnapshots(adapter);
    const migrations: Undoable[] = [];
    for (const row of rows) migrations.push(await undoableOf(adapter, row, stored, options));
    const { profile } = options.settings ?? (await detectSettings(adapter));
    const graph = await introspect(adapter, { profile });
    const expected = preview(migrations, graph, profile);
    if (options.dryRun) return expected;
    await options.confirm?.(expected);

    const historyId = await openHistory(adapter);
    const remaining = applied.slice(0, -rows.length);
    const ledgerSql = rows.flatMap((row) => [
      ...forgetSql(historyId, row.id, row, remaining),
      correctionSql(historyId, row.id, 'rolled back'),
    ]);
    const { lockTimeoutMs = DEFAULT_LOCK_TIMEOUT_MS, lockRetries = DEFAULT_LOCK_RETRIES } = options;
    const session = await openRunnerSession(adapter, lockTimeoutMs);
    const watch = new BlockerWatch(adapter, session.pid, lockTimeoutMs);
    try {
      return await retryOnLockFailure(
        lockRetries,
        () => watch.during(() => undoAll(adapter, migrations, graph, profile, historyId, ledgerSql)),
        (retry) =>
          options.onNote?.(`Blocked by ${watch.names() ?? 'a lock'}; trying again (${retry} of ${lockRetries})`),
      );
    } catch (error) {
      throw explain(error, watch.names());
    } finally {
      await watch.close();
      await session.restore();
    }
  }
  return options.dryRun ? rollBack() : withRunnerLock(adapter, options, rollBack);
}
