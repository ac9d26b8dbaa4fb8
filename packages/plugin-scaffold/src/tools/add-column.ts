import * as z from 'zod';
import { dryRun, entity, scaffoldTool } from './scaffold-tool.js';

const inputSchema = z.object({
  entity,
  name: z.string().describe('The name of the column'),
  type: z.string().describe('Its type, such as text or numeric(10,2)'),
  nullable: z.boolean().default(false).describe('Allow NULL'),
  default: z.string().optional().describe("An SQL expression: now(), 0 or 'text'"),
  dryRun,
});
export type AddColumnInput = z.infer<typeof inputSchema>;

export const addColumnTool = scaffoldTool({
  id: 'studio-add-column',
  summary: 'Write the migration for a new column',
  examples: ['sbt studio-add-column --entity public.notes --name pinned --type boolean --default false'],
  audience: 'business',
  input: inputSchema,
  async plan(input) {
    const { planAddColumn } = await import('../migrations/add-column.js');
    return (scaffolding) => planAddColumn(scaffolding, input);
  },
});
