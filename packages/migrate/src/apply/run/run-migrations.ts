import type { Adapter } from '@sbtools/postgres';
import type { Profile, SchemaGraph } from '@sbtools/schema';
import { openHistory } from '../../ledger/history.js';
import { openRunnerRecorder } from '../../ledger/runner-history/recorder.js';
import { changedParts, type PartChanges, type SchemaParts } from '../../ledger/schema-parts.js';
import { partsAfter, readStoredSnapshots, snapshotInsertSql } from '../../ledger/snapshots.js';
import { migrationsWithSteps } from '../../ledger/steps.js';
import { openSupabaseHistory } from '../../ledger/supabase-history.js';
import type { PlannedMigration } from '../migration.js';
import type { ApplyOptions } from '../options.js';
import { SchemaTracker } from '../tracking/schema-tracker.js';
import { BlockerWatch } from './blockers.js';
import type { ApplyFailure } from './failure.js';
import { DEFAULT_LOCK_RETRIES, DEFAULT_LOCK_TIMEOUT_MS } from './lock-retry.js';
import type { AppliedFile, Run } from './run.js';
import { runMigration } from './run-migration.js';
import { openRunnerSession } from './session.js';

export interface RunOutcome {
  applied: AppliedFile[];
  failure?: ApplyFailure;
}

export interface RunTarget {
  graph: SchemaGraph;
  profile: Profile;
  /** A shadow gets no snapshots. */
  isShadow?: boolean;
}

/** Gives how the schema differs from the newest snapshot. Without one, it becomes the baseline. */
async function unrecordedChanges(adapter: Adapter, historyId: number, parts: SchemaParts): Promise<PartChanges> {
  const stored = await readStoredSnapshots(adapter);
  const changes = changedParts(partsAfter(stored), parts);
  if (stored.length > 0) return changes;
  await adapter.exec(snapshotInsertSql(historyId, [{ migrationId: 'baseline', phase: 'baseline', changes }]));
  return new Map();
}

/** Applies planned migrations until one fails. The caller holds the runner's lock. */
export async function runMigrations(
  adapter: Adapter,
  migrations: readonly PlannedMigration[],
  { graph, profile, isShadow }: RunTarget,
  options: ApplyOptions,
): Promise<RunOutcome> {
  const {
    lockTimeoutMs = DEFAULT_LOCK_TIMEOUT_MS,
    lockRetries = DEFAULT_LOCK_RETRIES,
    ticket,
    onStep,
    onNote,
    onNotice,
  } = options;
  const session = await openRunnerSession(adapter, lockTimeoutMs);
  const watch = new BlockerWatch(adapter, session.pid, lockTimeoutMs, options.observer);
  const tracker = isShadow ? undefined : new SchemaTracker(adapter, profile, graph, options.tenant);
  const applied: AppliedFile[] = [];
  try {
    const historyId = await openHistory(adapter);
    const sharedVersions = await openSupabaseHistory(adapter, options.supabaseHistory);
    const recorder = await openRunnerRecorder(adapter, historyId);
    // A pending migration still has a row if the Supabase CLI was used to revert it.
    await adapter.query('delete from _sbt.migrations where history_id = $1 and shared and id = any($2)', [
      historyId,
      migrations.map(({ id }) => id),
    ]);
    const unrecorded = tracker ? await unrecordedChanges(adapter, historyId, tracker.parts) : new Map();
    await tracker?.begin();
    const invalidIndexes = new Set(
      graph.tables.flatMap(({ indexes }) => indexes.filter(({ invalid }) => invalid).map(({ name }) => name)),
    );
    const run: Run = {
      adapter,
      historyId,
      session,
      tracker,
      watch,
      lockTimeoutMs,
      lockRetries,
      online: options,
      ticket,
      sharedVersions,
      recorder,
      invalidIndexes,
      triedBefore: await migrationsWithSteps(
        adapter,
        historyId,
        migrations.map(({ id }) => id),
      ),
      unrecorded,
      onStep,
      onNote,
      onNotice,
      limits: options,
    };

    for (const migration of migrations) {
      const outcome = await runMigration(run, migration);
      if ('failure' in outcome) return { applied, failure: outcome.failure };
      applied.push(outcome);
      options.onApplied?.(outcome);
    }
    return { applied };
  } finally {
    await watch.close();
    await tracker?.end();
    await session.restore();
    // Supabase does this with an event trigger. A PostgREST set up by hand has to be told.
    if (applied.length > 0 && !options.tenant) await adapter.exec("notify pgrst, 'reload schema'").catch(() => {});
  }
}
