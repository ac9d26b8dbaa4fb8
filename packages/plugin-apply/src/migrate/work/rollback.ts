import { rollbackMigrations, type UndoneMigration } from '@sbtools/migrate/apply';
import { orderMigrations } from '@sbtools/runners';
import { plural, redactSecrets, SbtError, type ToolContext } from '@sbtools/sdk';
import { onlineOptions } from '../../recover/declaration.js';
import type { RollbackInput } from '../inputs.js';
import type { RollbackOutput } from '../outputs.js';
import { presentRollback } from '../present/corrections.js';
import { confirmIfRemote, readLedgerOrEmpty, writeDatabase } from './database.js';
import { lockOptions } from './project-history.js';
import { chooseMigrations } from './rollback-choice.js';

export async function rollback(input: RollbackInput, ctx: ToolContext): Promise<RollbackOutput> {
  const { ids = [], steps, dryRun = false, schemaOnly, overwrite, allowDestructive, maxRisk, ticket } = input;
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
    const { migrations: files } = orderMigrations(ctx.sources({ allowMissing: true }), ctx.config.layout);
    const undone = await rollbackMigrations(adapter, await chooseMigrations(adapter, files, input, ctx.ui.note), {
      ...lockOptions(input, ctx),
      ...onlineOptions(ctx),
      ...{ dryRun, schemaOnly, overwrite, allowDestructive, maxRisk, ticket },
      environment: ctx.environment,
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
