import { existsSync, mkdirSync } from 'node:fs';
import { artifactPath, defineTool, excludedIds, projectPath, readScope, SbtError } from '@sbtools/sdk';
import * as z from 'zod';

export const greenfieldInitTool = defineTool({
  id: 'studio-greenfield-init',
  summary: 'Start a project that has no schema yet, with nothing to adopt',
  examples: ['sbt studio-greenfield-init'],
  layer: 'generate',
  audience: 'business',
  modes: ['managed'],
  input: z.object({}),
  updates: ['studio.intent.graph'],
  async run(_input, ctx) {
    const exists = existsSync(artifactPath(ctx, 'studio.intent.graph', '1.0.0'));
    if (exists && !ctx.options.yes && !(await ctx.ui.confirm('Replace the intent graph with an empty one?'))) {
      throw new SbtError('GRAPH_EXISTS', 'This project has an intent graph already', {
        hint: 'Pass --yes to replace it with an empty one. The migrations stay as they are.',
        refusal: true,
      });
    }
    // This refuses where there are several histories, rather than start another.
    ctx.sources({ allowMissing: true });
    mkdirSync(ctx.migrationsDir, { recursive: true });
    ctx.reload();
    return ctx.publish('studio.intent.graph', {
      version: '1.0.0',
      mode: 'greenfield',
      entities: [],
      policies: [],
      functions: [],
      views: [],
      triggers: [],
      endpoints: [],
      opaqueBlocks: [],
      managedScope: { schemas: { public: 'managed' }, explicitExclusions: excludedIds(readScope(ctx)) },
    });
  },
  present: (_graph, _input, ctx) => [
    {
      kind: 'text',
      tone: 'good',
      text: `The project starts empty. Migrations go in ${projectPath(ctx.projectRoot, ctx.migrationsDir)}.`,
    },
    {
      kind: 'next',
      steps: [
        ['sbt create-table --name notes --column "body text"', 'Design a table'],
        ['sbt studio', 'Or do it in the dashboard'],
      ],
    },
  ],
});
