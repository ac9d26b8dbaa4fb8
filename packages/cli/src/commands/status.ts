import { defineTool } from '@sbtools/sdk';
import * as z from 'zod';

export const statusTool = defineTool({
  id: 'status',
  summary: 'Show where the project stands and what to do next; connects to no database',
  examples: ['sbt status', 'sbt'],
  layer: 'project',
  audience: 'mixed',
  input: z.object({}),
  terminalOnly: true,
  run: async (_input, ctx) => (await import('../status/read-status.js')).readStatus(ctx),
  present: async (status) => (await import('../status/present.js')).presentStatus(status),
});
