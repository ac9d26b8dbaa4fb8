import { defineTool } from '@sbtools/sdk';
import * as z from 'zod';

export const statusTool = defineTool({
  id: 'migrate-status',
  command: 'migrate status',
  summary: 'List the migrations and where each stands in the database',
  layer: 'apply',
  audience: 'mixed',
  input: z.object({}),
  run: async (_input, ctx) => (await import('../work/status.js')).status(ctx),
  present: async (output) => (await import('../present/status.js')).presentStatus(output),
});
