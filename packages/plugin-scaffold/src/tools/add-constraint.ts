import * as z from 'zod';
import { dryRun, entity, list, scaffoldTool } from './scaffold-tool.js';

const inputSchema = z
  .object({
    entity,
    name: z.string().optional().describe('The name of the constraint. Made from the columns when absent'),
    type: z.enum(['fk', 'unique', 'check']).describe('The kind of constraint'),
    columns: list.optional().describe('For fk and unique: the columns, with commas'),
    references: z.string().optional().describe('For fk: "schema.table(column)"'),
    onDelete: z.enum(['cascade', 'restrict', 'set-null']).optional().describe('For fk: what deleting the parent does'),
    expression: z.string().optional().describe('For check: the condition'),
    dryRun,
  })
  .refine(({ type, columns }) => type === 'check' || /[^\s,]/.test(String(columns ?? '')), '--columns is required')
  .refine(
    ({ type, references }) => (type === 'fk') === (references !== undefined),
    '--type fk and --references go together',
  )
  .refine(
    ({ type, expression }) => (type === 'check') === (expression !== undefined),
    '--type check and --expression go together',
  );
export type AddConstraintInput = z.infer<typeof inputSchema>;

export const addConstraintTool = scaffoldTool({
  id: 'studio-add-constraint',
  summary: 'Write the migrations for a foreign key, a unique key or a check',
  examples: [
    'sbt studio-add-constraint --entity public.notes --type fk --columns user_id --references "auth.users(id)"',
  ],
  audience: 'backend-dev',
  input: inputSchema,
  async plan(input) {
    const { planAddConstraint } = await import('../migrations/add-constraint.js');
    return (scaffolding) => planAddConstraint(scaffolding, input);
  },
});
