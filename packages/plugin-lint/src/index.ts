import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';

export const lintPlugin: SbtPlugin = {
  name: '@sbtools/plugin-lint',
  version: SBT_VERSION,
  artifactCapabilities: {},
  tools: [],
};
