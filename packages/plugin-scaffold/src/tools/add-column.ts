import * as z from 'zod';
import { dryRun, entity, scaffoldTool } from './scaffold-tool.js';

const inputSchema = z
  .object({
    entity,
    name: z.string().describe('The name of the column'),
    type: z
      .string()
      .optional()
      .describe('Its type, such as text or numeric(10,2). By default, that of what it references'),
    references: z
      .string()
      .min(1)
      .optional()
      .describe('The table that it refers to, as schema.table or schema.table(column)'),
    nullable: z.boolean().default(false).describe('Allow NULL'),
    default: z.string().optional().describe("An SQL expression: now(), 0 or 'text'"),
    dryRun,
  })
  .refine(
    ({ type, references }) => type !== undefined || references !== undefined,
    '--type is required, unless --references gives it',
  );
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
