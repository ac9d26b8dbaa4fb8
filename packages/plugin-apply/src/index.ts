import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { migrateTools } from './migrate/index.js';
import { recoverTools } from './recover/index.js';

export const applyPlugin: SbtPlugin = {
  name: '@sbtools/plugin-apply',
  version: SBT_VERSION,
  artifactCapabilities: {
    consumes: ['studio.migration.plan', 'studio.intent.graph'],
    produces: ['studio.apply.log', 'migration.analysis'],
  },
  tools: [...migrateTools, ...recoverTools],
};
export { applyTool } from './migrate/tools/apply.js';
export { auditTool } from './migrate/tools/audit.js';
export { historyTool } from './migrate/tools/history.js';
export { planTool } from './migrate/tools/plan.js';
export { rollbackTool } from './migrate/tools/rollback.js';
export { statusTool } from './migrate/tools/status.js';
export { verifyTool } from './migrate/tools/verify.js';
export { exportTool } from './recover/export.js';
export { listTool } from './recover/list.js';
export { purgeTool } from './recover/purge.js';
export { restoreTool } from './recover/restore.js';
export { rowsTool } from './recover/rows.js';
