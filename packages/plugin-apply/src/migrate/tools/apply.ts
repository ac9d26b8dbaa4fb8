import { defineTool } from '@sbtools/sdk';
import { applyInput } from '../inputs.js';
import type { ApplyOutput } from '../outputs.js';

export const applyTool = defineTool({
  id: 'migrate-apply',
  command: 'migrate apply',
  summary: 'Apply the pending migrations',
  layer: 'apply',
  audience: 'backend-dev',
  examples: ['sbt migrate apply', 'sbt migrate apply --env production --verify --yes'],
  input: applyInput,
  terminalOnlyInputs: ['shadowUrl'],
  reads: ['studio.migration.plan', 'studio.intent.graph'],
  produces: ['studio.apply.log'],
  run: async (input, ctx): Promise<ApplyOutput> =>
    input.dryRun
      ? (await import('../work/dry-run.js')).dryRun(input, ctx)
      : (await import('../work/apply.js')).apply(input, ctx),
  failed: ({ success }) => !success,
  present: async (output, _input, ctx) => (await import('../present/apply.js')).presentApply(output, ctx),
});
