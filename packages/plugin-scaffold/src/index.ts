import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';

export const scaffoldPlugin: SbtPlugin = {
  name: '@sbtools/plugin-scaffold',
  version: SBT_VERSION,
  artifactCapabilities: {},
  tools: [],
};
