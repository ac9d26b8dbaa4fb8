import * as z from 'zod';
import { dryRun, list, scaffoldTool, schema } from './scaffold-tool.js';

const inputSchema = z.object({
  schema,
  name: z.string().describe('The name of the view'),
  query: z.string().describe('Its SELECT'),
  roles: list.optional().describe('Who may read it. When absent, those who may read its tables'),
  dryRun,
});
export type CreateViewInput = z.infer<typeof inputSchema>;

export const createViewTool = scaffoldTool({
  id: 'studio-create-view',
  summary: "Write the migration for a view that runs with its caller's rights",
  examples: ['sbt studio-create-view --name pinned_notes --query "select id, body from public.notes where pinned"'],
  audience: 'backend-dev',
  input: inputSchema,
  async plan(input) {
    const { planCreateView } = await import('../migrations/create-view.js');
    return (scaffolding) => planCreateView(scaffolding, input);
  },
});
