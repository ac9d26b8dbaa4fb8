import type { SqlAstData, ToolContext } from '@sbtools/sdk';
import { foldHistory, readHistory } from '@sbtools/sql/fold/index';
import { FileSummaries } from './file-summaries.js';
import { redacted } from './redact.js';
import { WaiverTargets } from './waiver-targets.js';

export async function buildAst(ctx: ToolContext): Promise<SqlAstData> {
  const history = await readHistory(ctx);
  const [summaries, targets] = [new FileSummaries(), new WaiverTargets()];
  const { graph, opaqueBlocks, notes } = await foldHistory(history, ctx.settings(), {
    onApplied(step, outcome) {
      summaries.record(step, outcome);
      targets.record(step, outcome);
    },
    onFileEnd: (file, catalog) => summaries.finish(file, catalog),
  });
  const { tables, policies, functions, views, triggers, extensions, ...otherParts } = graph;
  return redacted({
    migrationsDir: ctx.sources().dir,
    layout: history.layout,
    parsedAt: new Date().toISOString(),
    files: summaries.withOpaque(opaqueBlocks),
    allEntities: tables,
    allPolicies: policies,
    allFunctions: functions,
    allViews: views,
    allTriggers: triggers,
    allExtensions: extensions,
    otherParts,
    opaqueBlocks,
    notes,
    waivers: history.files.flatMap((file) => targets.waiversOf(file)),
  });
}
