import { defineTool } from '@sbtools/sdk';
import { applyInput, isFleet } from '../inputs.js';
import type { ApplyOutput } from '../outputs.js';

export const applyTool = defineTool({
  id: 'migrate-apply',
  command: 'migrate apply',
  summary: 'Apply the pending migrations',
  layer: 'apply',
  audience: 'backend-dev',
  examples: [
    'sbt migrate apply',
    'sbt migrate apply --env production --verify --yes',
    "sbt migrate apply --schemas 'tenant_*' --canary 2",
  ],
  input: applyInput,
  terminalOnlyInputs: ['shadowUrl', 'databases'],
  reads: ['studio.migration.plan', 'studio.intent.graph'],
  produces: ['studio.apply.log'],
  async run(input, ctx): Promise<ApplyOutput> {
    if (input.dryRun) return (await import('../work/dry-run.js')).dryRun(input, ctx);
    if (isFleet(input, ctx)) return (await import('../fleet/apply.js')).applyFleet(input, ctx);
    return (await import('../work/apply.js')).apply(input, ctx);
  },
  failed: ({ success }) => !success,
  present: async (output, _input, ctx) => (await import('../present/apply.js')).presentApply(output, ctx),
});
