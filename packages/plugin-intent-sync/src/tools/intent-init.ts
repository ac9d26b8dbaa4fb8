import { defineTool, graphOfAst, graphOfSnapshot, hashValue, readScope } from '@sbtools/sdk';
import * as z from 'zod';

export const intentInitTool = defineTool({
  id: 'studio-intent-init',
  summary: 'The last step of adopt: record which objects sbt manages',
  layer: 'understand',
  audience: 'backend-dev',
  modes: ['managed', 'assisted'],
  input: z.object({}),
  consumes: ['studio.sql.ast', 'studio.schema.snapshot', 'studio.intent.sync-report'],
  produces: ['studio.intent.graph'],
  fingerprint: (_input, ctx) => ({ scope: hashValue(readScope(ctx)) }),
  async run(_input, ctx) {
    const { buildIntentGraph, candidatesOf } = await import('../intent-graph.js');
    const ast = await ctx.need('studio.sql.ast');
    const files = graphOfAst(ast);
    const database = graphOfSnapshot(await ctx.need('studio.schema.snapshot'));
    const graph = buildIntentGraph(candidatesOf(await ctx.need('studio.intent.sync-report'), files, database), {
      scope: readScope(ctx),
      profile: ctx.settings().profile,
      schemas: [...files.schemas, ...database.schemas].map(({ name }) => name),
      opaqueSql: ast.opaqueBlocks,
    });
    return ctx.publish('studio.intent.graph', graph);
  },
  present: async (graph) => (await import('../present.js')).presentGraph(graph),
});
