import { defineTool } from '@sbtools/sdk';
import { fleetInput, isFleet } from '../inputs.js';

export const statusTool = defineTool({
  id: 'migrate-status',
  command: 'migrate status',
  summary: 'List the migrations and where each stands in the database',
  layer: 'apply',
  audience: 'mixed',
  input: fleetInput,
  terminalOnlyInputs: ['databases'],
  run: async (input, ctx) =>
    isFleet(input, ctx)
      ? (await import('../fleet/status.js')).fleetStatus(input, ctx)
      : (await import('../work/status.js')).status(ctx),
  present: async (output) =>
    output.groups
      ? (await import('../fleet/present.js')).presentFleetStatus(output)
      : (await import('../present/status.js')).presentStatus(output),
});
