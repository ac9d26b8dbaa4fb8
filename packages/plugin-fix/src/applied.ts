import { localDatabaseExists, resolveTarget } from '@sbtools/postgres';
import type { MigrationStatus, ToolContext } from '@sbtools/sdk';

/** Why each migration that the project's database has run must not be edited, by path. A database that is down is an error. */
export async function appliedMigrations(ctx: ToolContext): Promise<Map<string, string>> {
  if (resolveTarget(ctx).kind === 'embedded' && !localDatabaseExists(ctx)) return new Map();
  const { migrations, target } = await ctx.runTool<MigrationStatus>('migrate-status');
  return new Map(
    migrations.flatMap(({ path, state }) =>
      path && state !== 'pending' && state !== 'failed' ? [[path, `Its file has been applied to ${target}.`]] : [],
    ),
  );
}
