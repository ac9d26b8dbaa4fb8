import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { diffTool } from './tools/diff.js';
import { migrateGenerateTool } from './tools/migrate-generate.js';
import { migrationPlanTool } from './tools/migration-plan.js';
import { planReflectTool } from './tools/plan-reflect.js';
import { schemaPullTool } from './tools/schema-pull.js';

export const planReflectPlugin: SbtPlugin = {
  name: '@sbtools/plugin-plan-reflect',
  version: SBT_VERSION,
  artifactCapabilities: { produces: ['studio.migration.plan', 'plan.reflect'], consumes: ['studio.intent.graph'] },
  tools: [diffTool, migrationPlanTool, planReflectTool, migrateGenerateTool, schemaPullTool],
};
export { type GenerateInput, type GenerateOutput, migrateGenerateTool } from './tools/migrate-generate.js';
export type { ReflectInput } from './tools/plan-reflect.js';
export { schemaPullTool } from './tools/schema-pull.js';
