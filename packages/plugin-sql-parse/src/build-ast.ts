import { foldHistory, type HistoryObserver } from '@sbtools/analyzer';
import { readHistory } from '@sbtools/runners';
import type { SqlAstData, ToolContext } from '@sbtools/sdk';
import { FileSummariser } from './file-summaries.js';
import { ObjectTexts } from './object-texts.js';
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
  const { graph, catalog, opaqueBlocks, notes, checkpoint } = await foldHistory(history, observer);
  const { tables, policies, functions, views, triggers, extensions, ...otherParts } = graph;
  const texts = new ObjectTexts(ctx, checkpoint);
  const ast: SqlAstData = {
    migrationsDir: ctx.sources().dir,
    layout: history.layout,
    parsedAt: new Date().toISOString(),
    files: observer.memory.files,
    allEntities: texts.finish('tables', tables),
    allPolicies: texts.finish('policies', policies),
    allFunctions: texts.finish('functions', functions),
    allViews: texts.finish('views', views),
    allTriggers: texts.finish('triggers', triggers),
    ...redacted({
      allExtensions: extensions,
      otherParts,
      opaqueBlocks,
      notes,
      waivers: observer.memory.waivers.map((waiver) => withFinalIds(waiver, catalog)),
    }),
  };
  texts.save();
  return ast;
}
