import {
  declaredFiles,
  type LoadedSchema,
  loadSchema,
  type PlanScope,
  projectMigrations,
  scopeOf,
} from '@sbtools/migrate/desired';
import { type Replayable, resolveTarget } from '@sbtools/postgres';
import { type Draft, projectHistoryTable, withoutHistoryTables } from '@sbtools/runners';
import type { SchemaGraph } from '@sbtools/schema';
import { excludedIds, readScope, SbtError, type ToolContext } from '@sbtools/sdk';
import { readTarget } from '../plan/target-plan.js';
import type { GenerateInput } from '../tools/migrate-generate.js';

/** The two schemas that a new migration lies between. */
export interface DiffEndpoints {
  current: SchemaGraph;
  wanted: LoadedSchema;
  scope: PlanScope;
  /** The database has these changes already: the migration records them. */
  records?: 'whole schema' | 'drift';
  warnings: string[];
}

const doesNotReplay = (error: unknown): error is SbtError =>
  error instanceof SbtError && error.code === 'REPLAY_FAILED';

/** A shadow may be newer, but the SQL must suit the project's server. */
const onProjectVersion = (graph: SchemaGraph, ctx: ToolContext): SchemaGraph => ({
  ...graph,
  postgresVersion: Math.min(graph.postgresVersion ?? Infinity, ctx.settings().postgresVersion),
});

export async function replayedHistory(
  ctx: ToolContext,
  migrations: readonly Replayable[],
  shadowUrl: string | undefined,
): Promise<SchemaGraph> {
  ctx.ui.progress('Replaying the migrations');
  try {
    return (await loadSchema(ctx, { migrations }, { shadowUrl })).graph;
  } catch (error) {
    if (!doesNotReplay(error)) throw error;
    const hint =
      'The migrations do not run on an empty database. Correct them, or start from the database with --from-db.';
    throw Object.assign(new SbtError(error.code, error.message, { hint }), { location: error.location });
  }
}

async function fromMigrations({ shadowUrl }: GenerateInput, ctx: ToolContext): Promise<DiffEndpoints> {
  const graph = await replayedHistory(ctx, projectMigrations(ctx, true), shadowUrl);
  ctx.ui.progress('Loading the declared schema');
  const wanted = await loadSchema(ctx, { declared: declaredFiles(ctx) }, { shadowUrl, like: graph });
  return { current: onProjectVersion(graph, ctx), wanted, scope: { locked: scopeOf(ctx).locked }, warnings: [] };
}

/** What the migrations build once these are added to them. */
export async function schemaAfter(
  drafts: readonly Draft[],
  { shadowUrl }: GenerateInput,
  ctx: ToolContext,
): Promise<SchemaGraph> {
  const migrations = [...projectMigrations(ctx, true), ...drafts.map((draft) => ({ ...draft, path: draft.name }))];
  return onProjectVersion(await replayedHistory(ctx, migrations, shadowUrl), ctx);
}

/** From the migrations to the database, or from nothing when they are of no use. */
async function toDatabase(
  database: SchemaGraph,
  { shadowUrl }: GenerateInput,
  ctx: ToolContext,
): Promise<DiffEndpoints> {
  const migrations = projectMigrations(ctx, true);
  const options = { shadowUrl, like: database, inheritsDefaults: false };
  const endpoints = {
    wanted: { graph: database, standIns: [] },
    scope: { locked: new Set(excludedIds(readScope(ctx))) },
  };
  ctx.ui.progress('Replaying the migrations');
  try {
    const { graph } = await loadSchema(ctx, { migrations }, options);
    return { ...endpoints, current: graph, records: migrations.length > 0 ? 'drift' : 'whole schema', warnings: [] };
  } catch (error) {
    if (!doesNotReplay(error)) throw error;
    const { graph } = await loadSchema(ctx, { migrations: [] }, options);
    const warning = `The history does not replay (${error.message}), so this migration holds the whole schema. Move the earlier files out of the folder.`;
    return { ...endpoints, current: graph, records: 'whole schema', warnings: [warning] };
  }
}

export async function findEndpoints(input: GenerateInput, ctx: ToolContext): Promise<DiffEndpoints> {
  const declared = declaredFiles(ctx);
  if (!input.fromDb) {
    if (declared.length > 0) return fromMigrations(input, ctx);
    throw new SbtError('NO_DECLARED_SCHEMA', 'There is no declared schema to generate a migration from', {
      hint: 'sbt schema pull writes one; to use SQL files of your own, name them under "schemas" in .sbt/config.json. To record what a database holds, pass --from-db.',
    });
  }
  if (resolveTarget(ctx).kind === 'embedded') {
    throw new SbtError('NO_DATABASE', '--from-db needs a database', {
      hint: 'Name one with --db-url, --env or SBT_DATABASE_URL.',
    });
  }
  const graph = withoutHistoryTables((await readTarget(ctx)).graph, projectHistoryTable(ctx));
  if (declared.length === 0) return toDatabase(graph, input, ctx);
  ctx.ui.progress('Loading the declared schema');
  const wanted = await loadSchema(ctx, { declared }, { shadowUrl: input.shadowUrl, like: graph });
  return { current: graph, wanted, scope: scopeOf(ctx), warnings: [] };
}
