import { defineTool, loadWorkflowRun, SbtError, startWorkflow, type ToolContext, type WorkflowRun } from '@sbtools/sdk';
import * as z from 'zod';
import { adoptBackend } from '../workflows/definitions.js';
import { passCheckpoints, resume } from '../workflows/drive.js';
import { presentRun } from '../workflows/present-run.js';

const inputSchema = z
  .object({
    resume: z.boolean().default(false).describe('Pass the checkpoint that adoption waits at'),
    restart: z.boolean().default(false).describe('Begin again, reading the database anew'),
  })
  .refine((input) => !(input.resume && input.restart), '--resume and --restart cannot be used together');

export const adoptTool = defineTool({
  id: 'studio-adopt',
  summary: 'Compare a database with its migrations, and choose what sbt manages',
  examples: ['sbt studio-adopt', 'sbt studio-adopt --env staging --yes', 'sbt studio-adopt --resume'],
  layer: 'understand',
  audience: 'backend-dev',
  modes: adoptBackend.modes,
  input: inputSchema,
  run: async (input, ctx) => passCheckpoints(await firstRun(input, ctx), ctx),
  present: (run, _input, ctx) => presentRun(run, ctx, 'sbt adopt --resume'),
});

async function firstRun(input: z.infer<typeof inputSchema>, ctx: ToolContext): Promise<WorkflowRun> {
  // A missing folder should be said before a database is read.
  ctx.sources();
  const stored = input.restart ? null : loadWorkflowRun(ctx, adoptBackend.id);
  if (input.resume) {
    if (stored) return resume(stored, ctx);
    throw new SbtError('NOTHING_TO_RESUME', 'No adoption has been started here', { hint: 'Run sbt adopt.' });
  }
  if (stored?.checkpoint && (await isStillCurrent(stored, ctx))) return stored;
  return startWorkflow(adoptBackend.id, adoptBackend.steps, ctx);
}

/** A paused run is picked up where it waits, unless its results are about other files or another database. */
async function isStillCurrent(run: WorkflowRun, ctx: ToolContext): Promise<boolean> {
  for (const step of run.steps) {
    if (step.status === 'completed' && (await ctx.isStale(step.tool))) return false;
  }
  return true;
}
