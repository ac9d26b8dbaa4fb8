import * as z from 'zod';
import { dryRun, entity, list, scaffoldTool } from './scaffold-tool.js';

const inputSchema = z
  .object({
    entity,
    name: z.string().optional().describe('The name of the policy'),
    command: z
      .preprocess(
        (value) => (typeof value === 'string' ? value.toUpperCase() : value),
        z.enum(['ALL', 'SELECT', 'INSERT', 'UPDATE', 'DELETE']),
      )
      .optional()
      .describe('ALL when absent'),
    roles: list.optional().describe('The roles, with commas. Signed-in users when absent'),
    using: z.string().optional().describe('Which existing rows may be reached'),
    withCheck: z.string().optional().describe('Which new rows may be written'),
    template: z
      .enum(['owner', 'member', 'public-read', 'service-only'])
      .optional()
      .describe('A usual policy, in place of --using'),
    column: z.string().optional().describe("For owner and member: the table's user or tenant column"),
    through: z.string().optional().describe('For member: the table of memberships'),
    throughKey: z.string().optional().describe('For member: its tenant column'),
    throughUser: z.string().optional().describe('For member: its user column'),
    dryRun,
  })
  .refine(
    ({ template, using, withCheck }) => !template || (using ?? withCheck) === undefined,
    '--template writes the conditions, so leave out --using and --with-check',
  );
export type AddPolicyInput = z.infer<typeof inputSchema>;

export const addRlsPolicyTool = scaffoldTool({
  id: 'studio-add-rls-policy',
  summary: 'Write the migration for a policy, and the grants that go with it',
  examples: [
    'sbt studio-add-rls-policy --entity public.notes --template owner',
    'sbt studio-add-rls-policy --entity public.projects --template member --through public.members',
    'sbt studio-add-rls-policy --entity public.posts --name published --command SELECT --roles anon --using published',
  ],
  audience: 'business',
  input: inputSchema,
  async plan(input) {
    const { planAddPolicy } = await import('../migrations/add-policy.js');
    return (scaffolding) => planAddPolicy(scaffolding, input);
  },
});
