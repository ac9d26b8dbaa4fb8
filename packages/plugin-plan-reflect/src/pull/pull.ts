import { rmSync } from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import { declaredFiles, loadSchema, projectMigrations, sqlFilesAt } from '@sbtools/migrate/desired';
import { resolveTarget } from '@sbtools/postgres';
import { projectHistoryTable, withoutHistoryTables } from '@sbtools/runners';
import type { SchemaGraph } from '@sbtools/schema';
import {
  editConfig,
  findSecrets,
  hashContent,
  listed,
  plural,
  projectPath,
  SbtError,
  type SourceFile,
  type ToolContext,
  writeFileAtomic,
} from '@sbtools/sdk';
import { replayedHistory } from '../generate/endpoints.js';
import { compare } from '../plan/compare.js';
import { readTarget } from '../plan/target-plan.js';
import type { PullInput, PullOutput } from '../tools/schema-pull.js';
import { schemaFiles } from './schema-files.js';

const LISTED_OBJECTS = 8;

export async function pullSchema(input: PullInput, ctx: ToolContext): Promise<PullOutput> {
  const { projectRoot } = ctx;
  const { shadowUrl, dryRun } = input;
  const { folder, isDeclared, isLoaded } = chooseFolder(input, ctx);
  const dir = projectPath(projectRoot, folder);
  const existing = sqlFilesAt(projectRoot, projectRoot, folder);
  if (existing.length > 0 && !input.force && !dryRun) await confirmReplacing(existing.length, dir, ctx);

  const { graph, source } = await readSource(input, ctx);
  const { profile } = ctx.settings();
  ctx.ui.progress('Writing the schema as SQL');
  const empty = await loadSchema(ctx, { migrations: [] }, { shadowUrl, like: graph, inheritsDefaults: false });
  const drafted = schemaFiles(empty.graph, graph, profile);
  if (drafted.files.length === 0)
    throw new SbtError('EMPTY_SCHEMA', `There is no schema in ${source}`, {
      hint: `Write the first SQL file in ${dir}.`,
    });
  const files = drafted.files.map(({ name, sql }) => ({ name, sql, path: posix.join(dir, name) }));
  const warnings = [
    ...drafted.unsupported.map(({ note }) => `Left out: ${note}.`),
    ...files
      .filter(({ sql }) => findSecrets(sql).length > 0)
      .map(({ path }) => `${path} holds what looks like a secret. Take it out before you commit the file.`),
    ...(await verify(files.map(asSource), graph, input, ctx)),
  ];

  const removed = existing.map(({ path }) => path).filter((path) => !files.some((file) => file.path === path));
  const configured = !dryRun && isDeclared && !isLoaded;
  if (!dryRun) {
    // First, since on some file systems a removed name is a new one in another case.
    for (const path of removed) rmSync(join(projectRoot, path));
    for (const { path, sql } of files) writeFileAtomic(join(projectRoot, path), sql);
    if (configured) editConfig(projectRoot, [['schemas', [dir]]]);
    ctx.reload();
  }
  return { source, dir, files: files.map(({ path, sql }) => ({ path, sql })), removed, configured, dryRun, warnings };
}

interface Destination {
  folder: string;
  /** False for an export beside a declared schema that stays where it is. */
  isDeclared: boolean;
  /** Whether sbt reads every file below the folder, with the config as it is. */
  isLoaded: boolean;
}

function chooseFolder({ out }: PullInput, ctx: ToolContext): Destination {
  const { projectRoot, migrationsDir, config, supabase } = ctx;
  const supabaseFolder = join(supabase?.dir ?? join(projectRoot, 'supabase'), 'schemas');
  const loaded =
    config.schemas?.map((path) => resolve(projectRoot, path)) ??
    (supabase?.db?.migrations?.schema_paths?.length ? [] : [supabaseFolder]);
  const configured = config.schemas && loaded.find((path) => !/\*|\.sql$/i.test(path));
  const folder = out === undefined ? (configured ?? join(dirname(migrationsDir), 'schemas')) : resolve(ctx.cwd, out);
  const isWithin = (path: string, parent: string): boolean => !projectPath(parent, path).startsWith('..');
  if (isWithin(folder, migrationsDir) || isWithin(migrationsDir, folder)) {
    throw new SbtError('USAGE', 'The declared schema cannot share a folder with the migrations', {
      hint: 'Name a folder of its own with --out.',
    });
  }
  // A configured folder that is still empty is what this command is there to fill.
  const declared = config.schemas?.flatMap((path) => sqlFilesAt(projectRoot, projectRoot, path)) ?? declaredFiles(ctx);
  const elsewhere = declared.find(({ path }) => !isWithin(join(projectRoot, path), folder));
  if (elsewhere && out === undefined) {
    throw new SbtError('SCHEMA_EXISTS', `This project declares its schema already, in ${elsewhere.path}`, {
      hint: 'To write a copy, name a folder with --out.',
      refusal: true,
    });
  }
  return { folder, isDeclared: !elsewhere, isLoaded: loaded.includes(folder) };
}

async function confirmReplacing(count: number, dir: string, { ui }: ToolContext): Promise<void> {
  if (await ui.confirm(`Replace the ${plural(count, 'SQL file')} in ${dir}?`)) return;
  throw new SbtError('SCHEMA_EXISTS', `${dir} holds ${plural(count, 'SQL file')} already`, {
    hint: 'Pass --force to replace them, with their comments and any change that no migration has yet, or name another folder with --out.',
    refusal: true,
  });
}

async function readSource(input: PullInput, ctx: ToolContext): Promise<{ graph: SchemaGraph; source: string }> {
  if (!input.fromDb && ctx.options.dbUrl === undefined && ctx.options.env === undefined) {
    const graph = await replayedHistory(ctx, projectMigrations(ctx), input.shadowUrl);
    return { graph, source: 'the migrations' };
  }
  if (resolveTarget(ctx).kind === 'embedded')
    throw new SbtError('NO_DATABASE', '--from-db needs a database', {
      hint: 'Name one with --db-url, --env or SBT_DATABASE_URL.',
    });
  const { graph, label } = await readTarget(ctx);
  return { graph: withoutHistoryTables(graph, projectHistoryTable(ctx)), source: label };
}

function asSource({ name, path, sql }: { name: string; path: string; sql: string }): SourceFile {
  const bytes = Buffer.from(sql);
  return { name, path, bytes, hash: hashContent(bytes) };
}

/** Loads the files, since whatever they fail to declare would be dropped by the next generated migration. */
async function verify(
  declared: SourceFile[],
  graph: SchemaGraph,
  { shadowUrl }: PullInput,
  ctx: ToolContext,
): Promise<string[]> {
  ctx.ui.progress('Loading the files, to check them');
  const loaded = await loadSchema(ctx, { declared }, { shadowUrl, like: graph }).catch((error: unknown) => {
    if (error instanceof SbtError && error.code === 'INVALID_DECLARED_SCHEMA') return error;
    throw error;
  });
  if (loaded instanceof SbtError) return [`The files do not load yet: ${loaded.message}`];
  const options = { scope: { locked: new Set<string>() }, rename: [], profile: ctx.settings().profile, lowLock: false };
  const ids = [
    ...new Set(
      compare(graph, loaded, options)
        .ops.filter(({ kind }) => kind !== 'setting')
        .map(({ objectId }) => objectId),
    ),
  ];
  const shown =
    ids.length > LISTED_OBJECTS ? [...ids.slice(0, LISTED_OBJECTS), `${ids.length - LISTED_OBJECTS} more`] : ids;
  return ids.length === 0
    ? []
    : [`The files do not give back ${listed(shown)} exactly. sbt migrate generate --dry-run shows how they differ.`];
}
