import { defineTool, loadWorkflowRun, SbtError } from '@sbtools/sdk';
import * as z from 'zod';
import { workflowById, workflowIdSchema } from '../workflows/definitions.js';
import { passCheckpoints, resume } from '../workflows/drive.js';
import { answersNo, presentRun } from '../workflows/present-run.js';

export const workflowResumeTool = defineTool({
  id: 'workflow-resume',
  command: 'workflow resume',
  summary: "Pass a workflow's checkpoint, or retry its failed step",
  examples: ['sbt workflow resume adopt-backend'],
  layer: 'project',
  audience: 'mixed',
  input: z.object({ id: workflowIdSchema }),
  positionals: ['id'],
  async run({ id }, ctx) {
    const run = loadWorkflowRun(ctx, workflowById(id).id);
    if (!run)
      throw new SbtError('NOTHING_TO_RESUME', `${id} has not been started here`, {
        hint: `Run sbt workflow run ${id}.`,
      });
    return passCheckpoints(await resume(run, ctx), ctx);
  },
  failed: (run, _input, ctx) => answersNo(run, ctx),
  present: (run, { id }, ctx) => presentRun(run, ctx, `sbt workflow resume ${id}`),
});
