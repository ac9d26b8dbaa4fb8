import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';

export const sqlParsePlugin: SbtPlugin = {
  name: '@sbtools/plugin-sql-parse',
  version: SBT_VERSION,
  artifactCapabilities: {},
  tools: [],
};
