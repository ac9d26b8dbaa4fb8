import { summarizePlan } from '@sbtools/migrate/risk';
import type { MigrationPlanData, RunContext } from '@sbtools/sdk';
import type { PlanInput } from '../tools/shared-inputs.js';
import { toChanges } from './changes.js';
import { withoutHolder } from './rename-hints.js';
import { planForTarget } from './target-plan.js';

export async function migrationPlan(input: PlanInput, ctx: RunContext): Promise<MigrationPlanData> {
  const { ops, snapshotHash, target, source, renameHints, reviewHints } = await planForTarget(input, ctx);
  return ctx.publish('studio.migration.plan', {
    changes: toChanges(ops),
    snapshotHash,
    target: target.label,
    desired: source,
    maxRisk: summarizePlan(ops).maxRisk,
    renameHints: renameHints.map(withoutHolder),
    reviewHints,
  });
}
