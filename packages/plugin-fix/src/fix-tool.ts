import { defineTool } from '@sbtools/sdk';
import * as z from 'zod';

const input = z.object({
  code: z.array(z.string().toUpperCase()).optional().describe('Fix only the findings of this code, notes included'),
  object: z.string().min(1).optional().describe('Fix only the findings about this object'),
  file: z.string().min(1).optional().describe('Fix only the findings in this file, named from the project root'),
  unsafe: z.boolean().default(false).describe('Also apply fixes that change who may do what, or split a transaction'),
  dryRun: z.boolean().default(false).describe('Show the diff and write nothing'),
  since: z
    .string()
    .min(1)
    .optional()
    .describe('Fix only what was brought since this git ref, and edit no file that it has'),
});
export type FixInput = z.infer<typeof input>;

export const fixTool = defineTool({
  id: 'fix',
  summary: 'Rewrite new migrations into low-lock forms, and close what is open',
  examples: ['sbt fix', 'sbt fix --unsafe --dry-run', 'sbt fix --since origin/main --code INDEX_NOT_CONCURRENT'],
  layer: 'validate',
  audience: 'backend-dev',
  input,
  run: async (given, ctx) => (await import('./run-fix.js')).runFix(given, ctx),
  failed: ({ status }) => status === 'fail',
  present: async (result, given) => (await import('./present.js')).presentFix(result, given),
});
