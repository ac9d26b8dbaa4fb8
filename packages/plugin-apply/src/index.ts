import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';

export const applyPlugin: SbtPlugin = {
  name: '@sbtools/plugin-apply',
  version: SBT_VERSION,
  artifactCapabilities: {},
  tools: [],
};
