import { type Block, defineTool, loadWorkflowRun } from '@sbtools/sdk';
import * as z from 'zod';
import { workflowById, workflowIdSchema } from '../workflows/definitions.js';
import { stepTable } from '../workflows/present-run.js';

export const workflowStatusTool = defineTool({
  id: 'workflow-status',
  command: 'workflow status',
  summary: "Show where a workflow's last run stands",
  examples: ['sbt workflow status adopt-backend'],
  layer: 'project',
  audience: 'mixed',
  input: z.object({ id: workflowIdSchema }),
  positionals: ['id'],
  async run({ id }, ctx) {
    const { summary, steps } = workflowById(id);
    const run = loadWorkflowRun(ctx, id);
    return {
      status: run?.status ?? 'not_started',
      checkpoint: run?.checkpoint,
      workflow: { id, summary, steps: steps.map(({ tool, checkpoint }) => ({ tool, checkpoint })) },
      run,
    };
  },
  present({ run }, { id }): Block[] {
    if (!run)
      return [
        { kind: 'text', text: `${id} has not been started.` },
        { kind: 'next', steps: [[`sbt workflow run ${id}`, 'Start it']] },
      ];
    const state = run.checkpoint ? `waits at the ${run.checkpoint} checkpoint` : run.status;
    const steps: [string, string][] = run.status === 'completed' ? [] : [[`sbt workflow resume ${id}`, 'Go on']];
    return [{ kind: 'heading', text: `${id} ${state} (${run.updatedAt})` }, stepTable(run), { kind: 'next', steps }];
  },
});
