import * as z from 'zod';
import { dryRun, entity, scaffoldTool } from './scaffold-tool.js';

const inputSchema = z.object({
  entity,
  name: z.string().min(1).describe("The column's present name"),
  to: z.string().optional().describe('Its new name. With the same name, or none, it is swapped in place'),
  type: z.string().optional().describe('Its new type'),
  using: z.string().optional().describe('The new value, as SQL over the old name. A cast when absent'),
  reverse: z.string().optional().describe('For a new name: the old value, as SQL over the new name'),
  finish: z.boolean().default(false).describe('Move what depends on the old column to the new one, and drop the old'),
  shadowUrl: z.string().optional().describe('A server on which to try the SQL, instead of the embedded Postgres'),
  dryRun,
});
export type ChangeColumnInput = z.infer<typeof inputSchema>;

export const changeColumnTool = scaffoldTool({
  id: 'studio-change-column',
  summary: 'Write the migrations that rename or retype a column while clients keep writing',
  examples: [
    'sbt change-column --entity public.orders --name total --to amount',
    'sbt change-column --entity public.orders --name id --type bigint',
    'sbt change-column --entity public.orders --name id --finish',
  ],
  audience: 'backend-dev',
  input: inputSchema,
  terminalOnlyInputs: ['shadowUrl'],
  plan: async (input, ctx) => (await import('../migrations/change-column.js')).planChangeColumn(input, ctx),
});
