import { type Adapter, introspect, withShadow } from '@sbtools/postgres';
import { quoteIdent, type SchemaGraph } from '@sbtools/schema';
import { plural } from '@sbtools/sdk';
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
import type { MigrationOp } from '../operations/index.js';
import { copySchema } from './copy-schema.js';
import { withProvidedShadow } from './provided-shadow.js';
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

type ShadowRun = RunOutcome & Pick<ShadowReport, 'notes' | 'standIns'> & { reached: SchemaGraph };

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
  { settings: { profile }, history, graph, migrations }: Pending,
): Promise<ShadowRun> {
  const notes = await copySchema(shadow, graph, profile);
  // `$user` is resolved as on the target, whose role the shadow does not run as.
  await shadow.query("select pg_catalog.set_config('search_path', $1, false)", [
    history.path.schemas.map(quoteIdent).join(', '),
  ]);
  const runner = graph.tables.length > 0 ? toleratingMissingRows(shadow, migrations, notes) : shadow;
  const outcome = await runMigrations(
    runner,
    migrations.map(forShadow),
    { graph, profile, isShadow: true },
    { supabaseHistory: false },
  );
  return {
    ...outcome,
    notes,
    reached: asMadeBy(await introspect(shadow, { profile }), graph.migrationRole),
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
  const { applied, failure, notes, reached, standIns } = shadowAdapter
    ? await withProvidedShadow(adapter, shadowAdapter, profile, (shadow) => runOnShadow(shadow, pending))
    : await withShadow(project, { profile, shadowUrl, like: pending.graph }, async (shadow) => ({
        ...(await runOnShadow(shadow, pending)),
        standIns: await shadow.standIns(),
      }));
  const desired =
    typeof options.desired === 'function' ? !failure && (await options.desired(reached)) : options.desired;
  const diff =
    desired && !failure
      ? planChanges(reached, desired, { lowLock: false, profile }).filter(({ kind }) => kind !== 'setting')
      : [];
  return { ok: !failure && diff.length === 0, applied: applied.map(({ id }) => id), failure, diff, standIns, notes };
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
