import { defineTool } from '@sbtools/sdk';
import * as z from 'zod';

const inputSchema = z
  .object({
    query: z.string().optional().describe('The SQL. Without it, it is read from stdin, or asked for in a terminal'),
    file: z.string().min(1).optional().describe('A file of SQL to run'),
    role: z.string().min(1).optional().describe('Run as this role, to see what its policies allow'),
    user: z.uuid().optional().describe('On Supabase, run as the signed-in user with this id'),
  })
  .refine(({ query, file }) => query === undefined || file === undefined, 'Give the SQL or --file, not both');
export type SqlInput = z.infer<typeof inputSchema>;

export const sqlTool = defineTool({
  id: 'sql',
  summary: 'Run SQL in the embedded database; never touches a server',
  examples: ['sbt sql "select * from notes"', 'sbt sql --role anon "select * from notes"', 'sbt sql --file demo.sql'],
  layer: 'apply',
  audience: 'backend-dev',
  input: inputSchema,
  positionals: ['query'],
  terminalOnly: true,
  run: async (input, ctx) => (await import('../local-database/run-sql.js')).runSql(input, ctx),
  present: async ({ results }) => (await import('../local-database/present.js')).presentResults(results),
});
