import type { Problem } from '@sbtools/migrate/apply';
import type { ToolContext } from '@sbtools/sdk';
import { planFleet } from '../fleet/plan.js';
import { type ApplyInput, isFleet } from '../inputs.js';
import type { ApplyOutput } from '../outputs.js';
import { plan } from './plan.js';
import { verify } from './verify.js';

export const wantsShadow = ({ verify: isAsked, shadowUrl }: ApplyInput, ctx: ToolContext): boolean =>
  Boolean(isAsked || shadowUrl !== undefined || ctx.environment?.protected);

async function laterRefusals(input: ApplyInput, planHash: string, ctx: ToolContext): Promise<Problem[]> {
  if (input.planHash !== undefined && input.planHash !== planHash) {
    return [
      {
        code: 'PLAN_CHANGED',
        message: 'What is pending is no longer what was reviewed',
        hint: 'Review the new plan, and apply that.',
      },
    ];
  }
  const report = wantsShadow(input, ctx) && !isFleet(input, ctx) ? await verify(input, ctx) : undefined;
  if (!report || report.ok) return [];
  const message = `On the shadow: ${report.failure?.message ?? 'the schema did not end as desired'}`;
  return [
    { code: report.failure ? 'SHADOW_FAILED' : 'SHADOW_DRIFT', message, hint: 'sbt migrate verify shows the details.' },
  ];
}

/** Makes every check that apply would, and writes neither the database nor the log. */
export async function dryRun(input: ApplyInput, ctx: ToolContext): Promise<ApplyOutput> {
  const planned = await (isFleet(input, ctx) ? planFleet : plan)(input, ctx);
  const { target, migrations, warnings, gate, gateWarning, planHash } = planned;
  const refusals = planned.ok && migrations.length > 0 ? await laterRefusals(input, planHash, ctx) : planned.refusals;
  const success = refusals.length === 0;
  return {
    success,
    appliedAt: new Date().toISOString(),
    output: migrations.map(({ path }) => `Would apply ${path}`).join('\n') || 'Nothing is pending.',
    target,
    applied: [],
    warnings,
    gate,
    gateWarning,
    targets: planned.targets,
    dryRun: true,
    plan: { ...planned, ok: success, refusals },
  };
}
