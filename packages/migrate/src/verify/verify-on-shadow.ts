import { type Adapter, installServiceOwners, introspect, withShadow } from '@sbtools/postgres';
import { createTableSql, withoutHistoryTables } from '@sbtools/runners';
import { quoteIdent, type SchemaGraph } from '@sbtools/schema';
import { plural } from '@sbtools/sdk';
import { identityOf } from '../apply/inputs.js';
import type { PlannedMigration } from '../apply/migration.js';
import type { Migrations, ShadowVerificationOptions } from '../apply/options.js';
import { foldPending } from '../apply/plan/fold-pending.js';
import { readPendingState } from '../apply/plan/pending.js';
import type { MigrationPlan } from '../apply/plan/plan-migrations.js';
import type { Problem } from '../apply/problem.js';
import type { ApplyFailure } from '../apply/run/failure.js';
import { type RunOutcome, runMigrations } from '../apply/run/run-migrations.js';
import { asMadeBy } from '../diff/desired/like-target.js';
import { planChanges } from '../diff/index.js';
import { withSomeHistory } from '../ledger/history.js';
import { historyView } from '../ledger/own-objects.js';
import { readRunnerHistory } from '../ledger/runner-history/read.js';
import type { MigrationOp } from '../operations/index.js';
import { copySchema } from './copy-schema.js';
import { isLikeHostedSupabase, withHostedRole } from './hosted-role.js';
import { withProvidedShadow } from './provided-shadow.js';
import { failureInReplay } from './replay-failure.js';
import { toleratingMissingRows } from './without-rows.js';

export interface ShadowReport {
  ok: boolean;
  /** The ids of the migrations that the shadow took. */
  applied: string[];
  failure?: ApplyFailure;
  /** What would still have to be done to reach the desired schema. */
  diff: MigrationOp[];
  /** The extensions that were only imitated. */
  standIns: string[];
  /** What the shadow could not show. */
  notes: string[];
}

type Pending = Pick<MigrationPlan, 'settings' | 'history' | 'graph' | 'migrations'>;

type ShadowRun = RunOutcome &
  Pick<ShadowReport, 'notes' | 'standIns'> & { reached: SchemaGraph; filesNeedingRows: Set<string> };

/** The shadow has no data to keep, and none that a backfill has been through. */
function forShadow({ steps, progress, ...migration }: PlannedMigration): PlannedMigration {
  const inFlight = progress?.inFlight?.cursor ? undefined : progress?.inFlight;
  return {
    ...migration,
    steps: steps.map((step) => ({ ...step, losses: [], guard: undefined })),
    progress: progress && { ...progress, inFlight },
  };
}

async function runOnShadow(
  shadow: Adapter,
  target: Adapter,
  { settings: { profile }, history, graph, migrations }: Pending,
  isHosted = false,
): Promise<ShadowRun> {
  if (isHosted) await installServiceOwners(shadow);
  const notes = await copySchema(shadow, graph, profile);
  // `$user` is resolved as on the target, whose role the shadow does not run as.
  await shadow.query("select pg_catalog.set_config('search_path', $1, false)", [
    history.path.schemas.map(quoteIdent).join(', '),
  ]);
  const filesNeedingRows = new Set<string>();
  function onSkip({ file, line }: { file: string; line: number }, message: string): void {
    filesNeedingRows.add(file);
    notes.push(`${file}:${line} could not be tried, since the shadow has none of the target's rows: ${message}`);
  }
  const session = isHosted ? withHostedRole(shadow, migrations) : shadow;
  const runnerHistory = await readRunnerHistory(target);
  // Apply would make the runner's table before the first file, which may use it.
  if (runnerHistory && !runnerHistory.columns)
    await shadow.exec(createTableSql({ ...runnerHistory.table, schema: runnerHistory.schema }));
  const runner = graph.tables.length > 0 ? toleratingMissingRows(session, target, migrations, onSkip) : session;
  const outcome = await runMigrations(
    runner,
    migrations.map(forShadow),
    { graph, profile, isShadow: true },
    { supabaseHistory: false },
  );
  return {
    ...outcome,
    notes,
    filesNeedingRows,
    reached: asMadeBy(
      withoutHistoryTables(await introspect(shadow, { profile }), runnerHistory?.table),
      graph.migrationRole,
    ),
    standIns: [],
  };
}

/** Applies what is pending to a copy of the target's schema, and compares the result with the desired one. It only reads the target. */
export async function verifyOnShadow(
  adapter: Adapter,
  plan: Migrations | MigrationPlan,
  options: ShadowVerificationOptions = {},
): Promise<ShadowReport> {
  const pending = 'planHash' in plan ? plan : await pendingOf(adapter, plan, options);
  const { profile } = pending.settings;
  const { shadowAdapter, shadowUrl, project = {} } = options;
  const { applied, notes, reached, standIns, ...run } = shadowAdapter
    ? await withProvidedShadow(adapter, shadowAdapter, profile, (shadow) => runOnShadow(shadow, adapter, pending))
    : await withShadow(project, { profile, shadowUrl, like: pending.graph }, async (shadow) => ({
        ...(await runOnShadow(shadow, adapter, pending, isLikeHostedSupabase(adapter, profile, pending.graph))),
        standIns: await shadow.standIns(),
      }));
  const { migrations } = pending;
  const identity = 'planHash' in plan ? {} : identityOf(plan, options);
  const { own, setUpSql } = await withSomeHistory(adapter, identity, () => historyView(adapter));
  let { failure } = run;
  const inReplay = (error: unknown): ApplyFailure | undefined =>
    failureInReplay(error, migrations, run.filesNeedingRows);
  const context = { migrations, setUpSql, failsPendingFile: (error: unknown) => inReplay(error) !== undefined };
  const desired =
    typeof options.desired !== 'function' || failure
      ? options.desired
      : await options.desired(reached, context).catch((error: unknown) => {
          failure = inReplay(error);
          if (!failure) throw error;
        });
  const diff =
    typeof desired === 'object' && !failure
      ? planChanges(own(reached), own(desired), { lowLock: false, profile }).filter(({ kind }) => kind !== 'setting')
      : [];
  const ids = applied.map(({ id }) => id);
  const passed = ids.includes(failure?.migrationId ?? '') ? ids.slice(0, ids.indexOf(failure?.migrationId ?? '')) : ids;
  return { ok: !failure && diff.length === 0, applied: passed, failure, diff, standIns, notes };
}

async function pendingOf(adapter: Adapter, input: Migrations, options: ShadowVerificationOptions): Promise<Pending> {
  const state = await readPendingState(adapter, input, options);
  // The fold decides which backfills run in batches.
  await foldPending(state);
  return { ...state, migrations: state.pending.map(({ migration }) => migration) };
}

export function shadowProblems({ failure, diff }: ShadowReport): Problem[] {
  if (failure)
    return [
      {
        code: 'SHADOW_FAILED',
        message: `On the shadow: ${failure.message}`,
        hint: 'The database was not changed. Fix the statement.',
      },
    ];
  const ids = [...new Set(diff.map(({ objectId }) => objectId))];
  if (ids.length === 0) return [];
  const message = `On the shadow, ${plural(ids.length, 'object')} did not end as desired: ${ids.slice(0, 5).join(', ')}`;
  return [
    { code: 'SHADOW_DRIFT', message, hint: 'The database was not changed. sbt migrate verify shows the difference.' },
  ];
}
