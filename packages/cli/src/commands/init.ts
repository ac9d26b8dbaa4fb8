import { CONFIG_FILE, defineTool } from '@sbtools/sdk';
import * as z from 'zod';

export const initTool = defineTool({
  id: 'init',
  summary: `Find the migrations and write ${CONFIG_FILE}; in a terminal, set up the rest too`,
  examples: [
    'sbt init',
    'sbt init --accept-history --hook --ci github',
    'sbt init --migrations packages/db/migrations',
  ],
  layer: 'project',
  audience: 'backend-dev',
  input: z.object({
    apiRole: z.array(z.string().min(1)).optional().describe('A role that untrusted callers act as'),
    clients: z
      .array(z.string().min(1))
      .optional()
      .describe('A folder of application code whose supabase-js calls are checked'),
    acceptHistory: z
      .boolean()
      .optional()
      .describe("Record the present migrations as shipped, and accept today's coverage gaps"),
    hook: z.boolean().optional().describe('Install the pre-push hook'),
    ci: z.enum(['github', 'gitlab']).optional().describe('Write a CI job that checks pull requests'),
  }),
  terminalOnly: true,
  run: async (input, ctx) => (await import('../init/run-init.js')).runInit(input, ctx),
  present: async (result, _input, { ui, options }) =>
    (await import('../init/present.js')).presentInit(result, ui.interactive && !options.yes),
});
