import { resolve } from 'node:path';
import { type Block, defineTool, plural } from '@sbtools/sdk';
import * as z from 'zod';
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
        const { writeNewFile } = await import('./write-new-file.js');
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
