import { defineTool, type MigrationPlanData } from '@sbtools/sdk';
import { type PlanInput, planInput } from './shared-inputs.js';

export const migrationPlanTool = defineTool<PlanInput, MigrationPlanData>({
  id: 'studio-migration-plan',
  summary: 'List the changes from the database to the desired schema, each with its risk',
  examples: ['sbt studio-migration-plan', 'sbt studio-migration-plan --rename public.users.phone=mobile'],
  layer: 'plan',
  audience: 'mixed',
  input: planInput,
  terminalOnlyInputs: ['shadowUrl'],
  reads: ['studio.intent.graph'],
  produces: ['studio.migration.plan'],
  run: async (input, ctx) => (await import('../plan/migration-plan.js')).migrationPlan(input, ctx),
  failed: ({ changes }) => changes.some(({ kind }) => kind === 'unsupported'),
  present: async (plan) => (await import('../plan/present.js')).presentPlan(plan),
});
