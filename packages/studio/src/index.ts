import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';

export const studioPlugin: SbtPlugin = {
  name: '@sbtools/studio',
  version: SBT_VERSION,
  artifactCapabilities: {},
  tools: [],
};
