import { type Audit, executorsOf, gapsOf, granteesOf, proposePolicies, withAudit } from '@sbtools/access';
import { FUNCTIONS, findingsOf, type Rule, rulesFor } from '@sbtools/rules';
import { servedSchemas } from '@sbtools/schema';
import type { CacheStore, Finding, RlsPlanData, RlsReportData } from '@sbtools/sdk';
import type { FoldedHistory } from './history-fold.js';
import type { RuleInputs } from './inputs.js';
import { withLiveFindings } from './live-findings.js';

export interface SchemaAnalysis {
  /** About tables, views and policies, and whatever a plugin's schema rules find. */
  relations: RlsReportData;
  proposals: RlsPlanData;
  functions: Finding[];
}

/**
 * Runs the schema rules on the end of a history, and on the live snapshot if there is one. `earlier` is given back in
 * place of a long search.
 */
export async function analyzeSchema(
  { graph, notes }: FoldedHistory,
  { settings: configured, live, sources }: RuleInputs,
  rules: readonly Rule[],
  store: CacheStore,
  earlier?: SchemaAnalysis,
): Promise<SchemaAnalysis> {
  const settings = { ...configured, apiSchemas: servedSchemas(configured, graph) };
  const schemaRules = rulesFor('schema', rules);
  const find = (audit: Audit): Finding[][] =>
    [false, true].map((isAboutFunctions) =>
      findingsOf(
        schemaRules.filter((rule) => FUNCTIONS.includes(rule) === isAboutFunctions),
        audit,
      ),
    );
  const answers = await withAudit({ graph, notes, settings, store, name: 'audit' }, (audit) =>
    earlier && audit.needsLongSearch
      ? earlier
      : { found: find(audit), report: coverageOf(audit), proposals: proposePolicies(audit) },
  );
  if (!('found' in answers)) return answers;
  const { found, report, proposals } = answers;
  const foundLive = live && (await withAudit({ graph: live.graph, notes: [], settings, store, name: 'live' }, find));
  const [relations = [], functions = []] = found.map((findings, index) =>
    withLiveFindings(findings, foundLive?.[index] ?? [], graph, sources),
  );
  return { relations: { ...report, findings: relations }, proposals, functions };
}

function coverageOf(audit: Audit): Omit<RlsReportData, 'findings'> {
  const { graph, index } = audit;
  const coverage = graph.tables
    .filter((table) => granteesOf(audit, table).callers.length > 0)
    .map((table) => ({
      objectId: table.id,
      rlsEnabled: table.rlsEnabled,
      policyCount: index.policies(table.id).length,
      gaps: gapsOf(audit, table).commands.map((command) => command.toUpperCase()),
    }));
  const definers = graph.functions.filter(
    (routine) => routine.security === 'definer' && executorsOf(audit, routine).length > 0,
  );
  return { coverage, definerFunctions: definers.map(({ id }) => id) };
}
