import { Linter, type Rule, textFactsOf } from '@sbtools/rules';
import type { History, HistoryFile } from '@sbtools/runners';
import type { SqlAstData } from '@sbtools/sdk';
import type { FoldObserver } from '@sbtools/sql/fold';
import { FileSummariser } from './file-summaries.js';
import type { RuleInputs } from './inputs.js';
import { type PlacedWaiver, WaiverTargets } from './waiver-targets.js';

/** All that is carried from one file into the next. It is stored in checkpoints, so it holds no functions. */
export interface Observed {
  lint: Linter['memory'];
  uncommitted: Linter['uncommitted'];
  files: SqlAstData['files'];
  waivers: PlacedWaiver[];
}

export interface HistoryObserver extends Required<FoldObserver<HistoryFile>> {
  linter: Linter;
  observed(): Observed;
}

/** Watches a fold for the statement rules, each file's summary and the targets of inline waivers. */
export function historyObserver(
  rules: readonly Rule[],
  { layout, runner }: History,
  { settings, config }: Pick<RuleInputs, 'settings' | 'config'>,
  earlier?: Observed,
): HistoryObserver {
  const linter = new Linter(rules, (file) => ({
    file,
    facts: textFactsOf(file, config),
    layout,
    runner,
    settings,
    config,
  }));
  if (earlier) [linter.memory, linter.uncommitted] = [earlier.lint, earlier.uncommitted];
  const [summariser, targets] = [new FileSummariser(), new WaiverTargets()];
  const { files = [], waivers = [] } = earlier ?? {};
  return {
    linter,
    observed: () => ({ lint: linter.memory, uncommitted: linter.uncommitted, files, waivers }),
    onChange: linter.onChange,
    onApplied(event, outcome) {
      linter.onApplied(event, outcome);
      summariser.record(event, outcome);
      targets.record(event, outcome);
    },
    onFileEnd(file, catalog, opaqueBlocks) {
      linter.onFileEnd(file, catalog, opaqueBlocks);
      files.push(summariser.finish(file, catalog, opaqueBlocks.length));
      waivers.push(...targets.finish(file));
    },
  };
}
