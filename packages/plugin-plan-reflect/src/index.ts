import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';

export const planReflectPlugin: SbtPlugin = {
  name: '@sbtools/plugin-plan-reflect',
  version: SBT_VERSION,
  artifactCapabilities: {},
  tools: [],
};
