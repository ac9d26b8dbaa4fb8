import { randomUUID } from 'node:crypto';
import { defineTool } from '@sbtools/sdk';
import { gateInputSchema } from '../gate-input.js';

export const releaseGateTool = defineTool({
  id: 'studio-release-gate',
  summary: 'The last step of check, for scripts that run the steps one by one; otherwise use check',
  examples: ['sbt studio-release-gate', 'sbt studio-release-gate --fail-on warning'],
  layer: 'validate',
  audience: 'mixed',
  input: gateInputSchema,
  produces: ['studio.release.gate'],
  // No stored verdict is ever current: the analyzer is asked each time.
  fingerprint: ({ commit }, ctx) => ({
    ...(commit === undefined && { migrationsHash: ctx.sources().hash }),
    run: ctx.memo('gate run', randomUUID),
  }),
  run: async (input, ctx) =>
    ctx.publish('studio.release.gate', await (await import('../verdict.js')).verdictFor(input, ctx)),
  failed: (gate) => gate.status === 'fail',
  present: async (gate, input, ctx) => (await import('../formats/index.js')).presentGate(gate, input, ctx),
});
