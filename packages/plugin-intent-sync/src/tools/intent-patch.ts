import { defineTool, SCOPE_FILE } from '@sbtools/sdk';
import * as z from 'zod';

const inputSchema = z
  .object({
    entity: z.string().min(1).describe('The id of a table, view, function, policy or trigger'),
    action: z.enum(['exclude', 'set-status', 'include']).describe('include takes an earlier decision back'),
    status: z.enum(['managed', 'assisted']).optional().describe('For set-status'),
  })
  .refine(({ action, status }) => action !== 'set-status' || status, '--action set-status needs --status')
  .refine(({ action, status }) => action === 'set-status' || !status, '--status goes only with --action set-status');

export const intentPatchTool = defineTool({
  id: 'studio-intent-patch',
  summary: 'Exclude an object from management, or set its status',
  examples: [
    'sbt studio-intent-patch --entity public.audit_log --action exclude',
    'sbt studio-intent-patch --entity public.orders --action set-status --status managed',
  ],
  layer: 'understand',
  audience: 'backend-dev',
  modes: ['managed', 'assisted'],
  input: inputSchema,
  reads: ['studio.sql.ast', 'studio.schema.snapshot', 'studio.intent.sync-report'],
  updates: ['studio.intent.graph'],
  async run({ entity, action, status }, ctx) {
    const { patchScope } = await import('../patch.js');
    return patchScope(ctx, entity, action === 'exclude' ? 'excluded' : status);
  },
  present: ({ entity, previousStatus, status = 'forgotten' }) => [
    { kind: 'text', tone: 'good', text: `${entity} is ${previousStatus === status ? 'still' : 'now'} ${status}.` },
    { kind: 'text', tone: 'muted', text: `Commit ${SCOPE_FILE}, so that this holds in CI and for your team.` },
  ],
});
