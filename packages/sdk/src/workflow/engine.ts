import { randomUUID } from 'node:crypto';
import type { StepResult, WorkflowRun } from '../artifacts/schemas/workflow-run.js';
import { SbtError, toSbtError } from '../errors.js';
import { redactSecrets } from '../secrets.js';
import { createContext } from '../tools/context.js';
import type { ToolContext } from '../tools/tool.js';
import type { ToolRegistry } from '../tools/tool-registry.js';
import { saveWorkflowRun } from './run-store.js';
import type { WorkflowStep } from './workflow.js';

/** What a step threw, for --debug. A stack does not belong in an artifact. */
const causes = new WeakMap<object, unknown>();

const now = (): string => new Date().toISOString();
const stepId = (step: WorkflowStep): string => step.id ?? step.tool;

/** Runs steps in order until a checkpoint, a failure or the end. A failure is recorded in the run, not thrown. */
export async function startWorkflow(
  workflowId: string,
  steps: readonly WorkflowStep[],
  ctx: ToolContext,
  registry: ToolRegistry = ctx.registry,
  input: Record<string, unknown> = {},
): Promise<WorkflowRun> {
  const results = steps.map(
    (step): StepResult => ({ id: stepId(step), tool: step.tool, status: 'pending', artifacts: [] }),
  );
  const startedAt = now();
  const run: WorkflowRun = {
    runId: randomUUID(),
    workflowId,
    status: 'running',
    startedAt,
    updatedAt: startedAt,
    input,
    steps: results,
  };
  return advance(run, steps, createContext(ctx, registry, ctx.ui));
}

/** Passes the checkpoint that the run waits at, or retries its failed step. Finished steps that went stale are redone. */
export async function resumeWorkflow(
  paused: WorkflowRun,
  steps: readonly WorkflowStep[],
  ctx: ToolContext,
  registry: ToolRegistry = ctx.registry,
): Promise<WorkflowRun> {
  if (paused.steps.map((result) => result.id).join() !== steps.map(stepId).join()) {
    throw new SbtError('WORKFLOW_CHANGED', `The stored run of ${paused.workflowId} has other steps than the workflow`, {
      hint: 'Start the workflow again.',
    });
  }
  const { checkpoint: _passed, ...run } = structuredClone(paused);
  ctx.reload();
  return advance({ ...run, status: 'running' }, steps, createContext(ctx, registry, ctx.ui));
}

/** For callers that want a failed step as an exception. */
export function throwIfFailed(run: WorkflowRun): WorkflowRun {
  const error = run.steps.find((step) => step.status === 'failed')?.error;
  if (!error) return run;
  throw new SbtError(error.code, error.message, { ...error, cause: causes.get(error) });
}

async function advance(run: WorkflowRun, steps: readonly WorkflowStep[], ctx: ToolContext): Promise<WorkflowRun> {
  const save = (change: Partial<WorkflowRun> = {}): WorkflowRun => {
    Object.assign(run, change, { updatedAt: now() });
    saveWorkflowRun(ctx, run);
    return run;
  };

  for (const [index, step] of steps.entries()) {
    const earlier = run.steps[index];
    if (earlier?.status === 'skipped') continue;
    const result: StepResult = {
      id: stepId(step),
      tool: step.tool,
      status: 'running',
      artifacts: [],
      startedAt: now(),
    };
    // A step whose redo failed has had its checkpoint all the same.
    const hasRun = earlier?.status === 'completed' || earlier?.redone === true;
    if (hasRun) result.redone = true;
    try {
      if (earlier?.status === 'completed' && !(await ctx.isStale(step.tool, step.input?.(run)))) continue;
      if (!hasRun && step.skipWhen?.(run)) {
        run.steps[index] = { ...result, status: 'skipped', finishedAt: now() };
        continue;
      }
      run.steps[index] = result;
      const tool = ctx.registry.get(step.tool);
      // A pure step loses nothing by running again, so only the others are worth a write before they start.
      if (!tool.pure) save();
      const output = await ctx.refresh(step.tool, step.input?.(run));
      Object.assign(result, { status: 'completed', artifacts: tool.produces ?? [], finishedAt: now() });
      if (result.artifacts.length === 0) result.output = output();
    } catch (thrown) {
      const { code, message, hint, refusal } = toSbtError(thrown);
      const error = { code, message: redactSecrets(message), hint: redactSecrets(hint), refusal };
      causes.set(error, thrown);
      run.steps[index] = { ...result, status: 'failed', finishedAt: now(), error };
      return save({ status: 'failed' });
    }
    if (step.checkpoint && !hasRun) return save({ status: 'waiting_checkpoint', checkpoint: step.checkpoint });
  }
  return save({ status: 'completed' });
}
