import * as z from 'zod';
import { dryRun, scaffoldTool, schema } from './scaffold-tool.js';

const inputSchema = z.object({
  schema,
  name: z.string().describe('The name of the table'),
  column: z
    .array(z.string())
    .default([])
    .describe(
      'A column as in CREATE TABLE: "title text". NOT NULL unless it says null; with references, the type may be left out',
    ),
  rls: z.boolean().default(true).describe('Leave row-level security off'),
  dryRun,
});
export type CreateTableInput = z.infer<typeof inputSchema>;

export const createTableTool = scaffoldTool({
  id: 'studio-create-table',
  summary: 'Write the migration for a new table, with row-level security on',
  examples: ['sbt studio-create-table --name notes --column "user_id references auth.users" --column "body text null"'],
  audience: 'business',
  input: inputSchema,
  async plan(input) {
    const { planCreateTable } = await import('../migrations/create-table.js');
    return (scaffolding) => planCreateTable(scaffolding, input);
  },
});
