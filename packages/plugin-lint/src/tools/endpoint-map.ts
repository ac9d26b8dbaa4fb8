import { type Block, defineTool, plural, readScope, SbtError } from '@sbtools/sdk';
import * as z from 'zod';

export const endpointMapTool = defineTool({
  id: 'studio-endpoint-map',
  summary: 'List the routes that PostgREST serves, in the intent graph',
  examples: ['sbt studio-endpoint-map'],
  layer: 'understand',
  audience: 'mixed',
  input: z.object({}),
  consumes: ['studio.sql.ast'],
  updates: ['studio.intent.graph'],
  async run(_input, ctx) {
    const graph = ctx.stored('studio.intent.graph');
    if (!graph)
      throw new SbtError('NO_INTENT_GRAPH', 'There is no intent graph yet', {
        hint: 'Run sbt studio-adopt, or sbt studio-greenfield-init.',
      });
    const [{ endpointsOf }, { accessMatrix }] = await Promise.all([
      import('../endpoints.js'),
      import('../access-matrix.js'),
    ]);
    return ctx.publish('studio.intent.graph', {
      ...graph,
      endpoints: endpointsOf(graph, await accessMatrix(ctx), readScope(ctx)),
    });
  },
  present: ({ endpoints }): Block[] => [
    {
      kind: 'table',
      columns: ['Path', 'Methods', 'Roles'],
      rows: endpoints.map(({ path, methods, allowedRoles }) => [
        path,
        methods.join(' '),
        allowedRoles.join(', ') || 'no API role',
      ]),
    },
    { kind: 'text', tone: 'muted', text: `Wrote ${plural(endpoints.length, 'endpoint')} to the intent graph.` },
  ],
});
