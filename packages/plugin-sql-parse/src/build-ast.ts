import type { SqlAstData, ToolContext } from '@sbtools/sdk';
import { foldHistory, type HistoryObserver, readHistory } from '@sbtools/sql/fold/index';
import { FileSummariser } from './file-summaries.js';
import { redacted } from './redact.js';
import { type PlacedWaiver, WaiverTargets, withFinalIds } from './waiver-targets.js';

export async function buildAst(ctx: ToolContext): Promise<SqlAstData> {
  const history = readHistory(ctx);
  const [summariser, targets] = [new FileSummariser(), new WaiverTargets()];
  const observer: HistoryObserver<{ files: SqlAstData['files']; waivers: PlacedWaiver[] }> = {
    name: 'files',
    memory: { files: [], waivers: [] },
    onApplied(step, outcome) {
      summariser.record(step, outcome);
      targets.record(step, outcome);
    },
    onFileEnd(file, catalog, opaqueBlocks) {
      this.memory.files.push(summariser.finish(file, catalog, opaqueBlocks.length));
      this.memory.waivers.push(...targets.finish(file));
    },
  };
  const { graph, catalog, opaqueBlocks, notes } = await foldHistory(history, observer);
  const { tables, policies, functions, views, triggers, extensions, ...otherParts } = graph;
  return redacted({
    migrationsDir: ctx.sources().dir,
    layout: history.layout,
    parsedAt: new Date().toISOString(),
    files: observer.memory.files,
    allEntities: tables,
    allPolicies: policies,
    allFunctions: functions,
    allViews: views,
    allTriggers: triggers,
    allExtensions: extensions,
    otherParts,
    opaqueBlocks,
    notes,
    waivers: observer.memory.waivers.map((waiver) => withFinalIds(waiver, catalog)),
  });
}
