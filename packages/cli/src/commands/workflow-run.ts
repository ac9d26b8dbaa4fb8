import { defineTool, parseToolInput, SbtError, startWorkflow } from '@sbtools/sdk';
import * as z from 'zod';
import { parseFlags } from '../tool-flags.js';
import { askForMissing } from '../workflows/ask-input.js';
import { workflowById, workflowIdSchema } from '../workflows/definitions.js';
import { passCheckpoints } from '../workflows/drive.js';
import { answersNo, presentRun } from '../workflows/present-run.js';

export const workflowRunTool = defineTool({
  id: 'workflow-run',
  command: 'workflow run',
  summary: 'Start a workflow; in a terminal it asks for what is missing',
  examples: [
    'sbt workflow run create-table',
    'sbt workflow run create-table --schema public --name invoices',
    'sbt workflow run release-check',
  ],
  layer: 'project',
  audience: 'mixed',
  input: z.object({
    id: workflowIdSchema,
    flags: z.array(z.string()).default([]).describe("The flags of the workflow's main tool"),
  }),
  positionals: ['id', 'flags'],
  passesFlagsOn: true,
  // Its flags reach another tool without that tool's limits on HTTP input.
  terminalOnly: true,
  async run({ id, flags }, ctx) {
    const { steps } = workflowById(id);
    const main = steps.find((step) => step.input);
    if (!main && flags.length > 0)
      throw new SbtError('USAGE', `${id} takes no flags of its own`, { hint: `Remove ${flags[0]}.` });
    const tool = main && ctx.registry.get(main.tool);
    const input = tool ? await askForMissing(tool, parseFlags(tool, flags), ctx) : {};
    if (tool) parseToolInput(tool, input);
    return passCheckpoints(await startWorkflow(id, steps, ctx, ctx.registry, input), ctx);
  },
  failed: (run, _input, ctx) => answersNo(run, ctx),
  present: (run, { id }, ctx) => presentRun(run, ctx, `sbt workflow resume ${id}`),
});
