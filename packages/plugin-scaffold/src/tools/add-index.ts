import * as z from 'zod';
import { dryRun, entity, list, scaffoldTool } from './scaffold-tool.js';

const inputSchema = z.object({
  entity,
  name: z.string().optional().describe('The name of the index. Made from the columns when absent'),
  columns: list.describe('The columns, with commas'),
  unique: z.boolean().default(false).describe('Allow each value once'),
  where: z.string().optional().describe('Index only the rows for which this holds'),
  dryRun,
});
export type AddIndexInput = z.infer<typeof inputSchema>;

export const addIndexTool = scaffoldTool({
  id: 'studio-add-index',
  summary: 'Write the migration for an index that is built without stopping writes',
  examples: ['sbt studio-add-index --entity public.notes --columns "user_id,created_at desc"'],
  audience: 'backend-dev',
  input: inputSchema,
  async plan(input) {
    const { planAddIndex } = await import('../migrations/add-index.js');
    return (scaffolding) => planAddIndex(scaffolding, input);
  },
});
