import { rollbackMigrations, type UndoneMigration } from '@sbtools/migrate/apply';
import { listAppliedMigrations } from '@sbtools/migrate/ledger';
import type { Adapter } from '@sbtools/postgres';
import { plural, redactSecrets, SbtError, type ToolContext } from '@sbtools/sdk';
import type { RollbackInput } from '../inputs.js';
import type { RollbackOutput } from '../outputs.js';
import { presentRollback } from '../present/corrections.js';
import { confirmIfRemote, readLedgerOrEmpty, writeDatabase } from './database.js';
import { lockOptions } from './project-history.js';

async function newestIds(adapter: Adapter, count: number): Promise<string[]> {
  const applied = await listAppliedMigrations(adapter);
  if (applied.length >= count) return applied.slice(-count).map(({ id }) => id);
  throw new SbtError('CANNOT_ROLL_BACK', `${adapter.label} has ${plural(applied.length, 'applied migration')}`, {
    hint: 'sbt migrate history lists them.',
    refusal: true,
  });
}

export async function rollback(input: RollbackInput, ctx: ToolContext): Promise<RollbackOutput> {
  const { ids = [], steps, dryRun = false, schemaOnly } = input;
  if (ids.length > 0 && steps !== undefined) {
    throw new SbtError('USAGE', 'Both migrations and --steps are given', { hint: 'Give one or the other.' });
  }
  if (!dryRun && ctx.environment?.blockDestructive) {
    throw new SbtError(
      'DESTRUCTIVE_BLOCKED',
      `The environment "${ctx.environment.name}" allows no destructive step, and a rollback drops what a migration made`,
      {
        hint: 'Write a new migration, or change "blockDestructive" in .sbt/config.json.',
        refusal: true,
      },
    );
  }
  return (dryRun ? readLedgerOrEmpty : writeDatabase)(ctx, async (adapter) => {
    const outputOf = (migrations: readonly UndoneMigration[], isPreview: boolean): RollbackOutput => ({
      target: adapter.label,
      dryRun: isPreview,
      migrations: migrations.map((migration) => ({ ...migration, sql: migration.sql.map(redactSecrets) })),
    });
    const undone = await rollbackMigrations(adapter, ids.length > 0 ? ids : await newestIds(adapter, steps ?? 1), {
      ...lockOptions(input, ctx),
      dryRun,
      schemaOnly,
      settings: ctx.settings(),
      onNote: (message) => ctx.ui.note(message),
      confirm: (preview) =>
        confirmIfRemote(ctx, adapter, `Roll back ${plural(preview.length, 'migration')}`, () =>
          ctx.ui.show(presentRollback(outputOf(preview, true))),
        ),
    });
    return outputOf(undone, dryRun);
  });
}
