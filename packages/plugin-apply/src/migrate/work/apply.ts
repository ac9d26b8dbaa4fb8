import {
  type AppliedFile,
  ApplyError,
  type ApplyOptions,
  applyMigrations,
  isTransactionControl,
} from '@sbtools/migrate/apply';
import { snapshotHash } from '@sbtools/migrate/diff';
import { type ApplyLogData, plural, type RunContext } from '@sbtools/sdk';
import { onlineOptions } from '../../recover/declaration.js';
import type { ApplyInput } from '../inputs.js';
import { presentPending } from '../present/plan.js';
import { confirmIfRemote, writeDatabase } from './database.js';
import { shadowOptions } from './desired.js';
import { wantsShadow } from './dry-run.js';
import { checkGate, type GateCheck, refuseIfGateFails } from './gate.js';
import { showNotice, warnOnce } from './notices.js';
import { planOutput } from './plan.js';
import { lockOptions, planOptions, projectHistory } from './project-history.js';

const describeApplied = ({ path, steps, elapsedMs }: AppliedFile): string =>
  `Applied ${path} (${plural(steps, 'step')}, ${elapsedMs} ms)`;

export async function apply(input: ApplyInput, ctx: RunContext): Promise<ApplyLogData> {
  const { files, supabaseHistory, warnings: skipped } = projectHistory(ctx);
  await refuseIfGateFails(ctx);
  const plannedHash = ctx.stored('studio.migration.plan')?.snapshotHash;
  const { ui } = ctx;
  const { options: shadow, comparison } = shadowOptions(input, ctx);
  let snapshotStale: true | undefined;
  let gateCheck: GateCheck | undefined;

  return writeDatabase(ctx, async (adapter) => {
    const options: ApplyOptions = {
      ...planOptions(input, ctx),
      ...lockOptions(input, ctx),
      ...onlineOptions(ctx),
      supabaseHistory,
      planHash: input.planHash,
      shadow: wantsShadow(input, ctx) && shadow,
      onPlan({ graph }) {
        if (plannedHash !== undefined && plannedHash !== snapshotHash(graph)) snapshotStale = true;
      },
      async confirm(plan) {
        gateCheck = await checkGate(
          ctx,
          plan.migrations.map(({ path }) => path),
        );
        if (gateCheck.gate.status === 'fail' && gateCheck.gateWarning) ui.warn(gateCheck.gateWarning);
        warnOnce(ctx, plan.warnings);
        await confirmIfRemote(ctx, adapter, `Apply ${plural(plan.migrations.length, 'migration')}`, () =>
          ui.show(presentPending(planOutput(adapter.label, plan))),
        );
      },
      onStep: ({ path, steps }, step) => {
        if (!isTransactionControl(step))
          ui.progress(`${path}:${step.line} ${step.kind} (statement ${step.index + 1} of ${steps.length})`);
      },
      onApplied: (applied) => ui.note(describeApplied(applied)),
      onNote: (message) => ui.note(message),
      onNotice: (message) => showNotice(ui, message),
    };
    ui.progress('Planning');
    const { applied, warnings, failure } = await applyMigrations(adapter, files, options).then(
      (result) => ({ ...result, failure: undefined }),
      (error: unknown) => {
        if (!(error instanceof ApplyError)) throw error;
        return { ...error.result, failure: error.failure };
      },
    );
    const lines = [...applied.map(describeApplied), ...(failure ? [failure.message] : [])];
    return ctx.publish('studio.apply.log', {
      success: !failure,
      appliedAt: new Date().toISOString(),
      output: lines.join('\n') || 'Nothing is pending.',
      target: adapter.label,
      applied,
      failure,
      warnings: [...skipped, ...warnings, ...comparison.notes],
      gate: gateCheck?.gate,
      gateWarning: gateCheck?.gateWarning,
      snapshotStale,
    });
  });
}
