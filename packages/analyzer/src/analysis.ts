import { BUILT_IN_RULES, forRunner, type Rule } from '@sbtools/rules';
import type { Finding, InlineWaiver, ReleaseGateData } from '@sbtools/sdk';
import type { FoldContext, FoldedHistory } from './history-fold.js';
import type { RuleInputs } from './inputs.js';
import { analyzeSchema, type SchemaAnalysis } from './schema-analysis.js';

export { foldHistory, foldUntil } from './history-fold.js';

/** What the rules found, before any waiver or baseline. It is plain JSON, and is what the cache holds. */
export interface Analysis extends SchemaAnalysis {
  /** What it says of the schema is from an earlier text. */
  isProvisional?: true;
  statements: Finding[];
  waivers: InlineWaiver[];
  /** Of each migration, by path. */
  checksums: Record<string, string>;
  counts: Pick<ReleaseGateData['summary'], 'files' | 'statements' | 'opaqueBlocks'> & { functions: number };
}

/** The built-in rules and these others, less those of a preset that config does not name. */
export const activeRules = (others: readonly Rule[], { config }: RuleInputs): Rule[] =>
  [...BUILT_IN_RULES, ...others].filter(({ preset }) => preset === undefined || config.presets?.includes(preset));

export async function analyzeHistory(
  folded: FoldedHistory,
  inputs: RuleInputs,
  { rules, store, history }: FoldContext,
  earlier?: SchemaAnalysis,
): Promise<Analysis> {
  const { files, graph, opaqueBlocks, waivers, findings } = folded;
  const schema = await analyzeSchema(folded, inputs, rules, store, earlier);
  return {
    ...schema,
    ...(schema === earlier
      ? { isProvisional: true }
      : { relations: { ...schema.relations, findings: forRunner(schema.relations.findings, history) } }),
    statements: forRunner(findings, history),
    waivers,
    checksums: Object.fromEntries(files.map(({ path, checksum }) => [path, checksum])),
    counts: {
      files: files.length,
      statements: files.reduce((sum, file) => sum + file.statementCount, 0),
      opaqueBlocks: opaqueBlocks.length,
      functions: graph.functions.length,
    },
  };
}
