import type { Adapter } from '@sbtools/postgres';
import { SbtError } from '@sbtools/sdk';
import { openHistory, withHistory } from '../ledger/history.js';
import { shareLedger } from '../ledger/ownership.js';
import { openRunnerRecorder } from '../ledger/runner-history/recorder.js';
import { withRunnerLock } from '../ledger/runner-lock.js';
import { removeLeftovers } from '../recovery/online/cleanup.js';
import { shadowProblems, verifyOnShadow } from '../verify/verify-on-shadow.js';
import { identityOf } from './inputs.js';
import type { ApplyOptions, Migrations } from './options.js';
import { planMigrations } from './plan/plan-migrations.js';
import { refuseIfAny } from './problem.js';
import type { ApplyFailure } from './run/failure.js';
import type { AppliedFile } from './run/run.js';
import { runMigrations } from './run/run-migrations.js';

export interface ApplyResult {
  /** Empty when nothing was pending. */
  applied: AppliedFile[];
  warnings: string[];
}

/** A step failed. `result` holds the migrations before it, which stay applied. */
export class ApplyError extends SbtError {
  constructor(
    readonly failure: ApplyFailure,
    readonly result: ApplyResult,
  ) {
    super(failure.code, failure.message, { hint: failure.hint, refusal: true });
  }
}

/**
 * Applies operations as one migration, or those of a history's files that are pending. A check that says no throws an
 * `SbtError` before anything is written, and a step that fails throws an `ApplyError`.
 */
export async function applyMigrations(
  adapter: Adapter,
  input: Migrations,
  options: ApplyOptions = {},
): Promise<ApplyResult> {
  async function applyPending(): Promise<ApplyResult> {
    await removeLeftovers(adapter);
    if (!options.tenant) await shareLedger(adapter);
    const plan = await planMigrations(adapter, input, options);
    const { migrations, graph, settings, warnings } = plan;
    options.onPlan?.(plan);
    if (options.planHash !== undefined && options.planHash !== plan.planHash && migrations.length > 0) {
      throw new SbtError('PLAN_CHANGED', 'What is pending is no longer what was reviewed', {
        hint: 'Review the new plan, and apply that.',
        refusal: true,
      });
    }
    refuseIfAny(plan.refusals);
    if (migrations.length === 0 && plan.isRunnerBehind) {
      await options.confirm?.(plan);
      await openRunnerRecorder(adapter, await openHistory(adapter));
    }
    if (migrations.length === 0) return { applied: [], warnings };

    if (options.shadow || options.environment?.protected) {
      const report = await verifyOnShadow(adapter, plan, typeof options.shadow === 'object' ? options.shadow : {});
      refuseIfAny(shadowProblems(report));
      warnings.push(...report.notes);
    }
    await options.confirm?.(plan);
    const { applied, failure } = await runMigrations(
      adapter,
      migrations,
      { graph, profile: settings.profile },
      options,
    );
    if (failure) throw new ApplyError(failure, { applied, warnings });
    return { applied, warnings };
  }
  // What is pending is decided under the lock, so a runner that had to wait finds the work done.
  return withHistory(adapter, identityOf(input, options), () => withRunnerLock(adapter, options, applyPending));
}
