import { type Problem, planMigrations } from '@sbtools/migrate/apply';
import { problemOf, visitTargets } from '@sbtools/migrate/fleet';
import type { FleetTargetState, ToolContext } from '@sbtools/sdk';
import type { PlanInput } from '../inputs.js';
import type { PlanOutput } from '../outputs.js';
import { planOutput, withGate } from '../work/plan.js';
import { planOptions, projectHistory } from '../work/project-history.js';
import { chooseFleet } from './select.js';
import { fleetPlanHash, mergeProblems } from './summaries.js';
import { targetCommand } from './target-command.js';

/** Plans every target. `migrations` has each pending file once, as it is on the target where its risk is highest. */
export async function planFleet(input: PlanInput, ctx: ToolContext): Promise<PlanOutput> {
  const { files, warnings: skipped } = projectHistory(ctx);
  const { targets, label, options } = await chooseFleet(input, ctx);
  const states = new Map<string, FleetTargetState>();
  const refusals = new Map<string, Problem[]>();
  const migrations = new Map<string, PlanOutput['migrations'][number]>();
  const warnings = new Set(skipped);
  let budget = 0;
  await visitTargets(
    targets,
    options,
    async (target, { adapter, tenant }) => {
      const { name } = target;
      ctx.ui.progress(`Planning ${name} (${states.size + 1} of ${targets.length})`);
      const own = { ...planOptions(input, ctx), tenant, command: targetCommand(target, ctx) };
      const plan = planOutput(name, await planMigrations(adapter, files, own));
      for (const migration of plan.migrations) {
        if (migration.maxRisk > (migrations.get(migration.id)?.maxRisk ?? -1)) migrations.set(migration.id, migration);
      }
      for (const warning of plan.warnings) warnings.add(warning);
      budget = plan.budget;
      refusals.set(name, plan.refusals);
      const status = !plan.ok ? 'failed' : plan.migrations.length > 0 ? 'pending' : 'current';
      states.set(name, {
        name,
        status,
        pending: plan.migrations.length,
        maxRisk: plan.maxRisk,
        error: plan.refusals[0],
      });
    },
    ({ name }, error) => {
      refusals.set(name, [problemOf(error)]);
      states.set(name, { name, status: 'failed', error: problemOf(error) });
    },
  );
  const pending = files.flatMap(({ id }) => migrations.get(id) ?? []);
  const problems = mergeProblems(
    targets.flatMap(({ name }) => (refusals.get(name) ?? []).map((problem) => ({ name, problem }))),
  );
  return withGate(ctx, {
    target: label,
    ok: problems.length === 0,
    planHash: fleetPlanHash(files, input.to),
    budget,
    maxRisk: pending.reduce((worst, { maxRisk }) => Math.max(worst, maxRisk), 0),
    migrations: pending,
    probes: [],
    refusals: problems,
    warnings: [...warnings],
    targets: targets.flatMap(({ name }) => states.get(name) ?? []),
  });
}
