import { defineTool } from '@sbtools/sdk';
import { isFleet, planInput } from '../inputs.js';

export const planTool = defineTool({
  id: 'migrate-plan',
  command: 'migrate plan',
  summary: 'Show what is pending, its risk, and whether it would be applied',
  layer: 'apply',
  audience: 'backend-dev',
  examples: ['sbt migrate plan', 'sbt migrate plan --env production --max-risk 2'],
  input: planInput,
  terminalOnlyInputs: ['databases'],
  run: async (input, ctx) =>
    isFleet(input, ctx)
      ? (await import('../fleet/plan.js')).planFleet(input, ctx)
      : (await import('../work/plan.js')).plan(input, ctx),
  failed: ({ ok }) => !ok,
  present: async (output, _input, ctx) => (await import('../present/plan.js')).presentPlan(output, ctx),
});
