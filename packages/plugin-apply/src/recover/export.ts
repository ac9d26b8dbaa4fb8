import { open, rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type Block, codeOf, defineTool, plural, SbtError } from '@sbtools/sdk';
import { z } from 'zod';
import { nameSchema, recoverCommand, withSession } from './declaration.js';

export const exportTool = defineTool({
  ...recoverCommand('export'),
  summary: 'Write kept rows as CSV or JSON Lines',
  examples: [
    'sbt recover export orders_total_softdrop --out totals.csv',
    'sbt recover export orders_softdrop --format jsonl',
  ],
  input: z.object({
    name: nameSchema,
    format: z.enum(['csv', 'jsonl']).optional().describe('CSV, unless --out ends in .jsonl'),
    out: z.string().min(1).optional().describe('A new file to write, instead of stdout'),
  }),
  positionals: ['name'],
  terminalOnlyInputs: ['out'],
  run: ({ name, out, format = /\.(jsonl|ndjson)$/i.test(out ?? '') ? 'jsonl' : 'csv' }, ctx) =>
    withSession(ctx, async ({ adapter, recovery }) => {
      const { rowCount } = await recovery.getArtifact(adapter, name);
      const rows = await recovery.readArtifactRows(adapter, name);
      const text = format === 'csv' ? recovery.rowsToCsv(rows) : recovery.rowsToJsonLines(rows);
      if (out !== undefined) {
        await writeNewFile(resolve(ctx.cwd, out), text);
        return { name, format, out, rowCount };
      }
      for await (const piece of text) await ctx.ui.write(piece);
      return undefined;
    }),
  present: (written): Block[] =>
    written
      ? [{ kind: 'text', tone: 'good', text: `Wrote ${plural(written.rowCount, 'row')} to ${written.out}.` }]
      : [],
});

/** Readable only by its owner, since it holds production data. A part is never left to pass for the whole. */
async function writeNewFile(path: string, text: AsyncIterable<string>): Promise<void> {
  const file = await open(path, 'wx', 0o600).catch((error: unknown) => {
    throw codeOf(error) === 'EEXIST'
      ? new SbtError('FILE_EXISTS', `${path} exists`, { hint: 'Remove it, or give another --out.' })
      : error;
  });
  try {
    for await (const piece of text) await file.appendFile(piece);
  } catch (error) {
    await rm(path);
    throw error;
  } finally {
    await file.close();
  }
}
