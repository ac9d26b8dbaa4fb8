import { isTransactionControl, type MigrationPlan, planMigrations, segmentsOf } from '@sbtools/migrate/apply';
import { excerpt } from '@sbtools/migrate/ledger';
import type { ToolContext } from '@sbtools/sdk';
import type { PlanInput } from '../inputs.js';
import type { PlanOutput } from '../outputs.js';
import { readLedgerOrEmpty } from './database.js';
import { declaredSchemaState } from './declared-hint.js';
import { checkGate, isGateEnforced } from './gate.js';
import { planOptions, projectHistory } from './project-history.js';

export function planOutput(target: string, plan: MigrationPlan): PlanOutput {
  const { planHash, budget, maxRisk, probes, refusals, warnings } = plan;
  const migrations = plan.migrations.map(({ id, path, steps, isStepwise, progress }) => ({
    id,
    path,
    transactional: segmentsOf(steps, isStepwise).every(
      ({ kind }, position) => kind === 'transaction' && position === 0,
    ),
    maxRisk: steps.reduce((worst, { level }) => Math.max(worst, level), 0),
    steps: steps
      .filter((step) => !isTransactionControl(step))
      .map(({ index, line, kind, sql, level, reasons, copies }) => {
        return {
          index,
          line,
          kind,
          sql: excerpt(sql),
          level,
          reasons,
          copies,
          ...(index < (progress?.stepsDone ?? 0) && { done: true }),
        };
      }),
  }));
  return { target, ok: refusals.length === 0, planHash, budget, maxRisk, migrations, probes, refusals, warnings };
}

/** Adds what is the same for every target: the gate's verdict and the state of the declared schema. */
export async function withGate(ctx: ToolContext, output: PlanOutput): Promise<PlanOutput> {
  const pendingPaths = output.migrations.map(({ path }) => path);
  const isChecked = pendingPaths.length > 0 || isGateEnforced(ctx);
  const { gate, gateWarning, refusal } = isChecked ? await checkGate(ctx, pendingPaths) : {};
  const refusals = [...(refusal ? [refusal] : []), ...output.refusals];
  return {
    ...output,
    ok: refusals.length === 0,
    refusals,
    gate,
    gateWarning,
    declaredSchema: declaredSchemaState(ctx),
  };
}

export function plan(input: PlanInput, ctx: ToolContext): Promise<PlanOutput> {
  const { files, warnings } = projectHistory(ctx);
  return readLedgerOrEmpty(ctx, async (adapter) => {
    ctx.ui.progress('Planning');
    const output = planOutput(adapter.label, await planMigrations(adapter, files, planOptions(input, ctx)));
    return withGate(ctx, { ...output, warnings: [...warnings, ...output.warnings] });
  });
}
