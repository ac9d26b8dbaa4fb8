import type { AppliedFile, MigrationPlan } from '@sbtools/migrate/apply';
import { applyToFleet, type TargetResult } from '@sbtools/migrate/fleet';
import { resolveTarget } from '@sbtools/postgres';
import { type ApplyLogData, plural, type RunContext, SbtError } from '@sbtools/sdk';
import { onlineOptions } from '../../recover/declaration.js';
import type { ApplyInput } from '../inputs.js';
import { presentPending } from '../present/plan.js';
import { shadowOptions } from '../work/desired.js';
import { wantsShadow } from '../work/dry-run.js';
import { checkGate, type GateCheck, refuseIfGateFails } from '../work/gate.js';
import { showNotice, warnOnce } from '../work/notices.js';
import { lockOptions, planOptions, projectHistory } from '../work/project-history.js';
import { planFleet } from './plan.js';
import { type ChosenFleet, chooseFleet } from './select.js';
import { fleetPlanHash } from './summaries.js';
import { targetCommand } from './target-command.js';

/** One question covers the whole fleet, and is asked before any target is locked. */
async function confirmIfRemote({ targets, label }: ChosenFleet, input: ApplyInput, ctx: RunContext): Promise<void> {
  function isLocal(dbUrl: string): boolean {
    const target = resolveTarget({ ...ctx, options: { dbUrl } });
    return target.kind === 'embedded' || target.address.isLocal;
  }
  if (ctx.options.yes || [...new Set(targets.map(({ url }) => url))].every(isLocal)) return;
  if (ctx.ui.interactive) ctx.ui.show(presentPending(await planFleet(input, ctx)));
  if (await ctx.ui.confirm(`Apply what is pending to ${label}?`)) return;
  throw new SbtError('NOT_CONFIRMED', 'The fleet is not on this machine, and the change was not confirmed', {
    hint: 'Nothing was changed. To go on without being asked, add --yes.',
    refusal: true,
  });
}

/** Each file once, with its longest time and all that it kept. */
function mergeApplied(results: readonly TargetResult[]): AppliedFile[] {
  const merged = new Map<string, AppliedFile>();
  for (const file of results.flatMap(({ applied }) => applied)) {
    const entry = merged.get(file.id) ?? { ...file, artifacts: [] };
    entry.artifacts.push(...file.artifacts);
    entry.elapsedMs = Math.max(entry.elapsedMs, file.elapsedMs);
    entry.notices ??= file.notices;
    merged.set(file.id, entry);
  }
  return [...merged.values()];
}

export async function applyFleet(input: ApplyInput, ctx: RunContext): Promise<ApplyLogData> {
  const { ui } = ctx;
  const { files, supabaseHistory, warnings: skipped } = projectHistory(ctx);
  await refuseIfGateFails(ctx);
  if (input.planHash !== undefined && input.planHash !== fleetPlanHash(files, input.to)) {
    throw new SbtError('PLAN_CHANGED', 'The files are no longer those that were reviewed', {
      hint: 'Review the new plan, and apply that.',
      refusal: true,
    });
  }
  const fleet = await chooseFleet(input, ctx);
  await confirmIfRemote(fleet, input, ctx);

  let gateCheck: Promise<GateCheck> | undefined;
  async function check({ migrations }: MigrationPlan): Promise<GateCheck> {
    const check = await checkGate(
      ctx,
      migrations.map(({ path }) => path),
    );
    if (check.gate.status === 'fail' && check.gateWarning) ui.warn(check.gateWarning);
    return check;
  }
  const { options: shadow, comparison } = shadowOptions(input, ctx);
  const configured = ctx.environment?.fleet;
  const shownNotices = new Set<string>();
  let done = 0;
  const { targets, stopped, verifications, warnings } = await applyToFleet(fleet.targets, files, {
    ...fleet.options,
    canary: input.canary ?? configured?.canary,
    maxFailures: input.maxFailures ?? configured?.maxFailures,
    shadow: wantsShadow(input, ctx) && shadow,
    apply: (target) => ({
      ...planOptions(input, ctx),
      ...lockOptions(input, ctx),
      ...onlineOptions(ctx),
      supabaseHistory,
      command: targetCommand(target, ctx),
      async confirm(plan) {
        gateCheck ??= check(plan);
        await gateCheck;
        warnOnce(ctx, plan.warnings);
      },
      onNote: (message) => ui.note(`${target.name}: ${message}`),
      onNotice(message) {
        // A notice that every target gives is shown once. Each target's ledger has its own.
        if (!shownNotices.has(message) || message.includes('WARNING')) showNotice(ui, `${target.name}: ${message}`);
        if (shownNotices.size < 1000) shownNotices.add(message);
      },
    }),
    onResult({ name, status }) {
      ui.progress(`${++done} of ${fleet.targets.length}: ${name} ${status}`);
      if (status === 'failed') ui.note(`${name} failed`);
    },
  });
  const failed = targets.find(({ status }) => status === 'failed')?.error;
  const lines = targets.map(
    ({ name, status, applied }) =>
      `${name}: ${status}${applied.length > 0 ? `, ${plural(applied.length, 'migration')}` : ''}`,
  );
  return ctx.publish('studio.apply.log', {
    success: !failed && !stopped,
    appliedAt: new Date().toISOString(),
    output: lines.join('\n'),
    target: fleet.label,
    applied: mergeApplied(targets),
    failure: failed && 'migrationId' in failed ? failed : undefined,
    warnings: [...new Set([...skipped, ...warnings, ...comparison.notes])],
    gate: (await gateCheck)?.gate,
    gateWarning: (await gateCheck)?.gateWarning,
    targets: targets.map(({ name, status, applied, error, taken }) => ({
      name,
      status,
      applied: applied.length,
      error: error && { code: error.code, message: error.message, hint: error.hint },
      taken,
    })),
    stopped,
    verifications,
  });
}
