import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { intentInitTool } from './tools/intent-init.js';
import { intentPatchTool } from './tools/intent-patch.js';
import { intentSyncTool } from './tools/intent-sync.js';

export const intentSyncPlugin: SbtPlugin = {
  name: '@sbtools/plugin-intent-sync',
  version: SBT_VERSION,
  artifactCapabilities: {
    produces: ['studio.intent.sync-report', 'studio.intent.graph'],
    consumes: ['studio.sql.ast', 'studio.schema.snapshot'],
  },
  tools: [intentSyncTool, intentInitTool, intentPatchTool],
  getAtlasData: (ctx) => ({
    studio_intent_entities: (ctx.stored('studio.intent.graph')?.entities ?? []).map((entity) => {
      const { id, schema, name, managedStatus, confidence, rlsEnabled, driftDetails } = entity;
      return {
        id,
        schema,
        name,
        managedStatus,
        confidence,
        columnCount: entity.columns.length,
        rlsEnabled,
        driftDetails,
      };
    }),
  }),
};
export { intentPatchTool } from './tools/intent-patch.js';
