import type { ArtifactRow } from '@sbtools/migrate/recovery';
import { type Block, type Cell, defineTool, plural } from '@sbtools/sdk';
import * as z from 'zod';
import { nameSchema, recoverCommand, withSession } from './declaration.js';

const CELL_WIDTH = 40;

function cellOf(value: ArtifactRow[string] | undefined): Cell {
  if (value === null || value === undefined) return { text: 'NULL', tone: 'muted' };
  return String(value).length > CELL_WIDTH ? `${String(value).slice(0, CELL_WIDTH - 1)}…` : String(value);
}

export const rowsTool = defineTool({
  ...recoverCommand('rows'),
  summary: 'Show a page of kept rows',
  examples: ['sbt recover rows orders_total_softdrop --limit 5'],
  input: z.object({
    name: nameSchema,
    limit: z.int().min(1).max(10_000).default(20).describe('How many rows'),
    offset: z.int().min(0).default(0).describe('How many rows to pass over'),
  }),
  positionals: ['name'],
  run: ({ name, limit, offset }, ctx) =>
    withSession(ctx, async ({ adapter, recovery }) => {
      const { columns, rowCount } = await recovery.getArtifact(adapter, name);
      const rows: ArtifactRow[] = [];
      for await (const row of await recovery.readArtifactRows(adapter, name, { limit, offset })) rows.push(row);
      return { name, columns, rowCount, offset, rows };
    }),
  present: ({ columns, rows, rowCount, offset }): Block[] => [
    {
      kind: 'table',
      columns: columns.map(({ name }) => name),
      rows: rows.map((row) => columns.map(({ name }) => cellOf(row[name]))),
    },
    {
      kind: 'text',
      tone: 'muted',
      text: `${rows.length} of ${plural(rowCount, 'row')}${offset > 0 ? `, after the first ${offset}` : ''}.`,
    },
  ],
});
