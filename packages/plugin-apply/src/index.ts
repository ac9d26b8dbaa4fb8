import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { migrateTools } from './migrate/index.js';
import { recoverTools } from './recover/index.js';

export const applyPlugin: SbtPlugin = {
  name: '@sbtools/plugin-apply',
  version: SBT_VERSION,
  artifactCapabilities: {
    consumes: ['studio.release.gate', 'studio.migration.plan', 'studio.intent.graph'],
    produces: ['studio.apply.log', 'migration.analysis'],
  },
  tools: [...migrateTools, ...recoverTools],
};
