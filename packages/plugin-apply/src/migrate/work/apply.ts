import { type AppliedFile, ApplyError, type ApplyOptions, applyMigrations } from '@sbtools/migrate/apply';
import { snapshotHash } from '@sbtools/migrate/diff';
import { type ApplyLogData, plural, type RunContext, SbtError } from '@sbtools/sdk';
import type { ApplyInput } from '../inputs.js';
import { presentPending } from '../present/plan.js';
import { confirmIfRemote, writeDatabase } from './database.js';
import { shadowOptions } from './desired.js';
import { planOutput } from './plan.js';
import { lockOptions, planOptions, projectHistory } from './project-history.js';

const SHOWN_ERRORS = 5;

/** Gives a warning when no gate has run. One that ran on other files is run again. */
async function checkGate(ctx: RunContext): Promise<string | undefined> {
  if (ctx.stored('studio.release.gate') === undefined) {
    return 'No release gate has judged these migrations. Run sbt studio-release-check before you apply.';
  }
  const { status, findings } = await ctx.need('studio.release.gate');
  if (status === 'pass') return undefined;
  const errors = findings.filter(({ severity }) => severity === 'error');
  const lines = errors
    .slice(0, SHOWN_ERRORS)
    .map(({ file, line, code, message }) => `${file ? `${file}:${line ?? 1}: ` : ''}${code}: ${message}`);
  throw new SbtError(
    'GATE_FAILED',
    [`The release gate fails with ${plural(errors.length, 'error')}`, ...lines].join('\n'),
    {
      hint: 'Nothing was applied. sbt studio-release-check shows each finding with its fix.',
      refusal: true,
    },
  );
}

const describeApplied = ({ path, steps, elapsedMs }: AppliedFile): string =>
  `Applied ${path} (${plural(steps, 'step')}, ${elapsedMs} ms)`;

export async function apply(input: ApplyInput, ctx: RunContext): Promise<ApplyLogData> {
  const { files, supabaseHistory, warnings: skipped } = projectHistory(ctx);
  const gateWarning = await checkGate(ctx);
  const plannedHash = ctx.stored('studio.migration.plan')?.snapshotHash;
  const { ui } = ctx;
  const { options: shadow, comparison } = shadowOptions(input, ctx);
  let snapshotStale: true | undefined;

  return writeDatabase(ctx, async (adapter) => {
    const options: ApplyOptions = {
      ...planOptions(input, ctx),
      ...lockOptions(input, ctx),
      supabaseHistory,
      planHash: input.planHash,
      shadow: (input.verify || input.shadowUrl !== undefined || ctx.environment?.protected) && shadow,
      onPlan({ graph }) {
        if (plannedHash !== undefined && plannedHash !== snapshotHash(graph)) snapshotStale = true;
      },
      confirm: (plan) =>
        confirmIfRemote(ctx, adapter, `Apply ${plural(plan.migrations.length, 'migration')}`, () =>
          ui.show(presentPending(planOutput(adapter.label, plan))),
        ),
      onStep: ({ path, steps }, { index, line, kind }) =>
        ui.progress(`${path}:${line} ${kind} (${index + 1} of ${steps.length})`),
      onApplied: (applied) => ui.note(describeApplied(applied)),
      onNote: (message) => ui.note(message),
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
      gateWarning,
      snapshotStale,
    });
  });
}
