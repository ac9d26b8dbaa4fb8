import { type MigrationStatus, messageOf, SbtError, type ToolContext, writeFileAtomic } from '@sbtools/sdk';
import type { MigrationEntry, MigrationText } from '../protocol.js';
import { HttpError } from '../server/answers.js';
import { openMigration } from './migration-file.js';

export interface Edit {
  sql: string;
  /** The hash of the file that was edited. */
  baseHash: string;
}

export async function saveMigration(
  ctx: ToolContext,
  filename: string | undefined,
  edit: Edit,
): Promise<MigrationText> {
  await refuseIfApplied(ctx, openMigration(ctx, filename).entry);
  // Read again: the file may have been written to while the database answered.
  const { entry, realPath, text, encode } = openMigration(ctx, filename);
  if (text.readOnly)
    throw new SbtError('READ_ONLY', text.readOnly, { hint: 'Open it in your own editor.', refusal: true });
  if (text.hash !== edit.baseHash) {
    throw new HttpError(
      409,
      'CHANGED_ON_DISK',
      `${entry.filename} has changed on disk`,
      'Load it again, and repeat the edit.',
    );
  }
  // It could not be opened again.
  if (edit.sql.includes('\0'))
    throw new SbtError('INVALID_BODY', 'The SQL holds a NUL character', { hint: 'Remove it.' });
  writeFileAtomic(realPath, encode(edit.sql));
  return openMigration(ctx, filename).text;
}

async function refuseIfApplied(ctx: ToolContext, { path, filename }: MigrationEntry): Promise<void> {
  const status = await ctx.runTool<MigrationStatus>('migrate-status').catch((error) => {
    if (ctx.options.yes) return undefined;
    throw new SbtError('STATE_UNKNOWN', `sbt cannot tell whether ${filename} is applied: ${messageOf(error)}`, {
      hint: 'Start the database, or save anyway if you know that the file is not applied.',
      refusal: true,
    });
  });
  const state = status?.migrations.find((migration) => migration.path === path)?.state;
  if (state !== 'applied' && state !== 'modified') return;
  throw new SbtError('ALREADY_APPLIED', `${filename} is applied to ${status?.target}`, {
    hint: 'Make the change in a new migration.',
    refusal: true,
  });
}
