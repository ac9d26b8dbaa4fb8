import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';

export const introspectPlugin: SbtPlugin = {
  name: '@sbtools/plugin-introspect',
  version: SBT_VERSION,
  artifactCapabilities: {},
  tools: [],
};
