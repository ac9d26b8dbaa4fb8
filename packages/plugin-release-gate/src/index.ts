import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';

export const releaseGatePlugin: SbtPlugin = {
  name: '@sbtools/plugin-release-gate',
  version: SBT_VERSION,
  artifactCapabilities: {},
  tools: [],
};
