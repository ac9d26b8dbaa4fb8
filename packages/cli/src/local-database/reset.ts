import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import {
  localDatabaseExists,
  type Replayable,
  replaceLocalDatabase,
  replayError,
  replayMigrations,
  withLocalDatabase,
} from '@sbtools/postgres';
import { type ApplyLogData, projectPath, SbtError, type ToolContext } from '@sbtools/sdk';
import { readSqlFile } from './read-sql-file.js';
import { requireEmbedded } from './require-embedded.js';

interface ResetInput {
  seed: boolean;
  seedFile?: string[];
}

function seedsOf({ seed, seedFile }: ResetInput, { cwd, projectRoot, migrationsDir }: ToolContext): Replayable[] {
  const usual = [join(dirname(migrationsDir), 'seed.sql')].filter((path) => seed && existsSync(path));
  return (seedFile?.map((path) => resolve(cwd, path)) ?? usual).map((path) => ({
    path: projectPath(projectRoot, path),
    sql: readSqlFile(path),
  }));
}

export async function reset(input: ResetInput, ctx: ToolContext): Promise<{ applied: number; seeds: string[] }> {
  requireEmbedded(ctx, 'migrate reset', 'To rebuild a local Supabase, run supabase db reset.');
  ctx.sources();
  const seeds = seedsOf(input, ctx);
  const hadDatabase = localDatabaseExists(ctx);
  const mustAsk = hadDatabase && ctx.ui.interactive && !ctx.options.yes;
  if (mustAsk && !(await ctx.ui.confirm('Delete all rows of the embedded database, and rebuild it?')))
    throw new SbtError('NOT_CONFIRMED', 'The reset was not confirmed', { hint: 'Nothing was changed.', refusal: true });

  const rebuild = async (): Promise<number> => {
    // The gate and the risk budget protect real data. This database is empty, and is where a finding gets tried out.
    const config = { ...ctx.config, apply: { ...ctx.config.apply, requireGate: false } };
    const { applied = [], failure } = await ctx
      .forProject({ ...ctx, config })
      .runTool<ApplyLogData>('migrate-apply', { allowDestructive: true });
    if (failure) throw new SbtError('RESET_FAILED', failure.message, { hint: 'Correct the migration.', refusal: true });
    if (seeds.length === 0) return applied.length;
    const { failures } = await withLocalDatabase(ctx, (adapter) => replayMigrations(adapter, seeds));
    if (!failures[0]) return applied.length;
    const hint = 'Correct the seed, or pass --no-seed.';
    throw new SbtError('SEED_FAILED', replayError(failures[0]).message, { hint, refusal: true });
  };
  try {
    return { applied: await replaceLocalDatabase(ctx, rebuild), seeds: seeds.map(({ path }) => path) };
  } catch (error) {
    if (hadDatabase) ctx.ui.note('The embedded database is as it was before the reset.');
    throw error;
  }
}
