import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { BUILT_IN_EVIDENCE } from './evidence.js';
import { baselineTool } from './tools/baseline.js';
import { releaseGateTool } from './tools/release-gate.js';

export { type GateInput, gateInputSchema } from './gate-input.js';

export const releaseGatePlugin: SbtPlugin = {
  name: '@sbtools/plugin-release-gate',
  version: SBT_VERSION,
  artifactCapabilities: {
    consumes: [...BUILT_IN_EVIDENCE, 'studio.sql.ast', 'studio.schema.snapshot'],
    produces: ['studio.release.gate'],
  },
  tools: [releaseGateTool, baselineTool],
};
export { baselineTool } from './tools/baseline.js';
