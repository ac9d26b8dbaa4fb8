import { type Block, defineTool } from '@sbtools/sdk';
import * as z from 'zod';

export const hookUninstallTool = defineTool({
  id: 'hook-uninstall',
  command: 'hook uninstall',
  summary: 'Take sbt out of the pre-push hook, leaving the rest as it was',
  examples: ['sbt hook uninstall'],
  layer: 'project',
  audience: 'backend-dev',
  input: z.object({}),
  terminalOnly: true,
  run: async (_input, ctx) => (await import('../hook/install.js')).uninstallHook(ctx),
  present: ({ path, removed }): Block[] => [
    { kind: 'text', text: removed ? `Removed sbt from ${path}.` : `sbt is not in ${path}.` },
  ],
});
