import { type Block, defineTool, plural } from '@sbtools/sdk';
import * as z from 'zod';
import { nameSchema, onlineOptions, recoverCommand, withSession } from './declaration.js';

export const restoreTool = defineTool({
  ...recoverCommand('restore'),
  summary: 'Put a dropped table or column back, with its values',
  examples: ['sbt recover restore orders_total_softdrop', 'sbt recover restore orders_softdrop --as orders_before'],
  input: z.object({
    name: nameSchema,
    as: z
      .string()
      .min(1)
      .refine((name) => Buffer.byteLength(name) < 64, 'a name has at most 63 bytes')
      .optional()
      .describe('Restore only the values, under this name'),
  }),
  positionals: ['name'],
  run: ({ name, as }, ctx) =>
    withSession(ctx, async ({ adapter, recovery, confirm }) => {
      await recovery.getArtifact(adapter, name);
      if (adapter.address?.isLocal === false) await confirm(`Restore ${name} in ${adapter.label}?`);
      ctx.ui.progress(`Restoring ${name}`);
      return recovery.restoreArtifact(adapter, name, {
        as,
        ...onlineOptions(ctx),
        lockTimeoutMs: ctx.config.apply?.lockTimeoutMs,
        lockRetries: ctx.config.apply?.lockRetries,
        onNote: ctx.ui.note,
      });
    }),
  present({ objectId, rows, unmatchedRows, notRestored, kept }): Block[] {
    const blocks: Block[] = [{ kind: 'text', tone: 'good', text: `Restored ${objectId}: ${plural(rows, 'row')}.` }];
    if (unmatchedRows > 0) {
      blocks.push({
        kind: 'text',
        tone: 'warn',
        text: `${plural(unmatchedRows, 'kept row')} had no place to go back to, and can still be exported.`,
      });
    }
    if (kept.length > 0)
      blocks.push({ kind: 'text', text: `The values that it replaced are kept as ${kept.join(', ')}.` });
    if (notRestored.length > 0) {
      blocks.push(
        { kind: 'text', tone: 'warn', text: 'These parts of its definition no longer hold:' },
        { kind: 'list', items: notRestored },
      );
    }
    return [
      ...blocks,
      {
        kind: 'text',
        tone: 'muted',
        text: 'No migration records a restore. sbt migration-audit shows what now differs from the history.',
      },
    ];
  },
});
