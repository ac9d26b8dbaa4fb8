import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';

export const intentSyncPlugin: SbtPlugin = {
  name: '@sbtools/plugin-intent-sync',
  version: SBT_VERSION,
  artifactCapabilities: {},
  tools: [],
};
