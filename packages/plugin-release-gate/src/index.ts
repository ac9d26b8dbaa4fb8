import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { baselineTool } from './tools/baseline.js';
import { releaseGateTool } from './tools/release-gate.js';

export { type GateInput, gateInputSchema } from './gate-input.js';

export const releaseGatePlugin: SbtPlugin = {
  name: '@sbtools/plugin-release-gate',
  version: SBT_VERSION,
  artifactCapabilities: {
    consumes: ['studio.rls.report', 'studio.rpc.plan', 'studio.migration.lint', 'studio.schema.snapshot'],
    produces: ['studio.release.gate'],
  },
  tools: [releaseGateTool, baselineTool],
};
export { baselineTool } from './tools/baseline.js';
