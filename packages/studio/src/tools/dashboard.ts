import { defineTool } from '@sbtools/sdk';
import { launchInputSchema, presentAddress } from './launch-input.js';

export const dashboardTool = defineTool({
  id: 'dashboard',
  summary: 'Like studio, but reopens one that is already running',
  examples: ['sbt dashboard'],
  layer: 'design',
  audience: 'mixed',
  input: launchInputSchema,
  terminalOnly: true,
  run: async (input, ctx) => (await import('../launch.js')).openDashboard(input, ctx),
  present: presentAddress,
});
