import type { History } from '@sbtools/runners';
import { compareFindings, type Finding, type ReleaseGateData, type Severity, severityRank } from '@sbtools/sdk';
import type { Analysis } from './analysis.js';
import type { Analyzer } from './analyzer.js';
import { applyBaseline } from './suppress/baseline.js';
import { applyDecisions } from './suppress/decisions.js';
import { withoutSeparateDeploys } from './suppress/deploys.js';
import { applyShipped } from './suppress/shipped.js';
import { applySince } from './suppress/since.js';
import type { Sorted } from './suppress/sorted.js';

export interface VerdictOptions {
  /** The least severity that fails. An error, by default. */
  failOn?: 'error' | 'warning';
  /** Findings from outside the rules, which count and can be waived like the rest. */
  extra?: readonly Finding[];
  /** Changes the findings before any is waived, as the proof does. */
  revise?(findings: Finding[]): Finding[] | Promise<Finding[]>;
  /** Counts only what was brought since then. */
  since?: Base;
}

/** The project where a branch began. */
export interface Base {
  ref: string;
  commit: string;
  analyzer: Analyzer;
  extra?: readonly Finding[];
  revise?: VerdictOptions['revise'];
  /** The history at the newest commit of the ref. */
  latest: History;
}

/** The findings after waivers, exclusions and severities from config, and before the baseline. */
export async function decidedFindings(
  analyzer: Analyzer,
  { extra = [], revise, since }: Pick<VerdictOptions, 'extra' | 'revise' | 'since'> = {},
  analysis?: Analysis,
): Promise<Sorted> {
  const { inputs, rules } = analyzer;
  const { relations, functions, statements, waivers } = analysis ?? (await analyzer.analysis());
  let found = [...relations.findings, ...functions, ...statements, ...extra];
  if (inputs.clients)
    found = await (await import('./clients/client-findings.js')).withClientFindings(found, analyzer, since);
  return applyDecisions((await revise?.(found)) ?? found, waivers, inputs, rules);
}

export async function verdictOf(
  analyzer: Analyzer,
  options: VerdictOptions,
  analysis?: Analysis,
): Promise<ReleaseGateData> {
  const { failOn = 'error', extra = [], revise, since } = options;
  const { baseline, settings, sources, live } = analyzer.inputs;
  const { counts, checksums } = analysis ?? (await analyzer.analysis());
  const aboutBranch = since ? (await import('./branch-findings.js')).branchFindings(analyzer, since) : [];
  let sorted = await decidedFindings(analyzer, { extra: [...extra, ...aboutBranch], revise, since }, analysis);
  sorted.findings = withoutSeparateDeploys(sorted.findings, analyzer, since?.analyzer);
  sorted = applyShipped(applyBaseline(sorted, baseline.accepted), baseline, checksums);
  if (since) sorted = applySince(sorted, (await decidedFindings(since.analyzer, since)).findings, since.ref);
  return summarise(sorted, {
    failOn,
    profile: settings.profile,
    apiRoles: settings.apiRoles,
    migrationsDir: sources.dir,
    files: counts.files,
    statements: counts.statements,
    opaqueBlocks: counts.opaqueBlocks,
    since: since && { ref: since.ref, commit: since.commit },
    live: live && { target: live.target, capturedAt: live.capturedAt },
  });
}

type Extent = Omit<ReleaseGateData['summary'], 'errors' | 'warnings' | 'infos' | 'suppressed'>;

export function summarise({ findings, suppressed }: Sorted, extent: Extent): ReleaseGateData {
  const count = (severity: Severity): number => findings.filter((finding) => finding.severity === severity).length;
  const counts = {
    errors: count('error'),
    warnings: count('warning'),
    infos: count('info'),
    suppressed: suppressed.length,
  };
  return {
    status: findings.some(({ severity }) => severityRank(severity) <= severityRank(extent.failOn)) ? 'fail' : 'pass',
    findings: findings.sort(compareFindings),
    suppressed: suppressed.sort(compareFindings),
    summary: { ...extent, ...counts },
  };
}
