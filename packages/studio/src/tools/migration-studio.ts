import { defineTool } from '@sbtools/sdk';
import { launchInputSchema, presentAddress } from './launch-input.js';

export const migrationStudioTool = defineTool({
  id: 'migration-studio',
  summary: 'Serve the dashboard and its API on this machine',
  examples: [
    'sbt migration-studio',
    'sbt migration-studio --env staging',
    'sbt migration-studio --port 0 --no-open --json',
  ],
  layer: 'design',
  audience: 'mixed',
  input: launchInputSchema,
  terminalOnly: true,
  run: async (input, ctx) => (await import('../launch.js')).launchStudio(input, ctx),
  present: presentAddress,
});
