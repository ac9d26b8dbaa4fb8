import { projectHistoryTable, withoutHistoryTables } from '@sbtools/runners';
import { defineTool, graphOfAst, graphOfSnapshot } from '@sbtools/sdk';
import * as z from 'zod';

export const intentSyncTool = defineTool({
  id: 'studio-intent-sync',
  summary: 'Score how well the database and the migrations agree, and say what drifted',
  examples: ['sbt studio-intent-sync', 'sbt studio-intent-sync --json'],
  layer: 'understand',
  audience: 'backend-dev',
  modes: ['managed', 'assisted'],
  input: z.object({}),
  consumes: ['studio.sql.ast', 'studio.schema.snapshot'],
  produces: ['studio.intent.sync-report'],
  pure: true,
  async run(_input, ctx) {
    const [{ syncReport }, { loadComparer }] = await Promise.all([
      import('../sync.js'),
      import('../drift/same-sql.js'),
    ]);
    const sides = {
      files: withoutHistoryTables(graphOfAst(await ctx.need('studio.sql.ast')), projectHistoryTable(ctx)),
      database: withoutHistoryTables(
        graphOfSnapshot(await ctx.need('studio.schema.snapshot')),
        projectHistoryTable(ctx),
      ),
      profile: ctx.settings().profile,
    };
    const report = syncReport(sides, await loadComparer());
    return ctx.publish('studio.intent.sync-report', { syncedAt: new Date().toISOString(), ...report });
  },
  present: async (report, _input, ctx) => (await import('../present.js')).presentSync(report, ctx),
});
