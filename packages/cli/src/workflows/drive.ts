import { type Checkpoint, resumeWorkflow, type ToolContext, throwIfFailed, type WorkflowRun } from '@sbtools/sdk';
import { workflowById } from './definitions.js';
import { latestResults } from './present-run.js';

const QUESTIONS: Record<Checkpoint, string> = {
  review: 'Are these the right database and migrations to compare?',
  approve: 'Let sbt manage the objects as shown?',
};

export async function resume(run: WorkflowRun, ctx: ToolContext): Promise<WorkflowRun> {
  const resumed = await resumeWorkflow(run, workflowById(run.workflowId).steps, ctx);
  const redone = resumed.steps.filter((step, index) => step.redone && step.startedAt !== run.steps[index]?.startedAt);
  if (redone.length > 0)
    ctx.ui.note(`Inputs had changed, so these ran again: ${redone.map((step) => step.tool).join(', ')}`);
  return resumed;
}

/** Passes each checkpoint that --yes or an answer in the terminal allows, and stops at the first that neither does. */
export async function passCheckpoints(started: WorkflowRun, ctx: ToolContext): Promise<WorkflowRun> {
  let run = started;
  while (run.checkpoint) {
    if (!ctx.options.yes) {
      if (!ctx.ui.interactive) break;
      ctx.ui.show(await latestResults(run, ctx));
      // Without a database there is nothing to choose: both sides are the migrations.
      const hasChoice = ctx.stored('studio.schema.snapshot')?.source !== 'embedded';
      if (hasChoice && !(await ctx.ui.confirm(QUESTIONS[run.checkpoint], { initial: true }))) break;
    }
    run = await resume(run, ctx);
  }
  return throwIfFailed(run);
}
