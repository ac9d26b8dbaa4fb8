import { analyzerOf } from '@sbtools/analyzer';
import type { SqlAstData, ToolContext } from '@sbtools/sdk';

export async function buildAst(ctx: ToolContext): Promise<SqlAstData> {
  const analyzer = analyzerOf(ctx);
  const { graph, files, opaqueBlocks, notes, waivers } = await analyzer.folded();
  const { tables, policies, functions, views, triggers, extensions, ...otherParts } = graph;
  return {
    migrationsDir: ctx.sources().dir,
    layout: analyzer.history().layout,
    parsedAt: new Date().toISOString(),
    files,
    allEntities: tables,
    allPolicies: policies,
    allFunctions: functions,
    allViews: views,
    allTriggers: triggers,
    allExtensions: extensions,
    otherParts,
    opaqueBlocks,
    notes,
    waivers,
  };
}
