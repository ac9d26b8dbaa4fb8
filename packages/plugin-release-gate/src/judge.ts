import {
  compareFindings,
  type Finding,
  type ReleaseGateData,
  resolveCommit,
  type Severity,
  severityRank,
  type ToolContext,
  withRevision,
} from '@sbtools/sdk';
import { gatherFindings, hadEvidence } from './evidence.js';
import type { GateInput } from './gate-input.js';
import { compareWithBase } from './history/index.js';
import { applyBaseline, readBaseline } from './suppress/baseline.js';
import { applyDecisions } from './suppress/decisions.js';
import { applySince } from './suppress/since.js';

const NO_VALIDATION: Finding = {
  code: 'NO_VALIDATION',
  severity: 'warning',
  category: 'hygiene',
  message: 'No check had been run before the gate, so it ran them itself.',
  fix: 'sbt studio-release-check',
};

export async function judge(input: GateInput, ctx: ToolContext): Promise<ReleaseGateData> {
  if (input.commit === undefined) return judgeProject(input, ctx, ctx);
  const commit = resolveCommit(ctx.projectRoot, input.commit);
  return withRevision(ctx, commit, (copy) => judgeProject({ ...input, commit }, ctx.forProject(copy), ctx));
}

/** `subject` is what is judged; `checkout` is where git can be asked. */
async function judgeProject(input: GateInput, subject: ToolContext, checkout: ToolContext): Promise<ReleaseGateData> {
  const { since, commit, failOn } = input;
  const notices = commit === undefined && !hadEvidence(subject) ? [NO_VALIDATION] : [];
  const ast = await subject.need('studio.sql.ast');
  const found = await gatherFindings(subject);
  const base = since === undefined ? undefined : await compareWithBase(since, commit, subject, checkout);

  let sorted = applyDecisions([...notices, ...found, ...(base?.historyFindings ?? [])], ast, subject);
  sorted = applyBaseline(sorted, readBaseline(subject));
  if (base) sorted = applySince(sorted, base.findings, base.ref);

  const findings = sorted.findings.sort(compareFindings);
  const count = (severity: Severity): number => findings.filter((finding) => finding.severity === severity).length;
  const snapshot = subject.stored('studio.schema.snapshot');
  return {
    status: findings.some((finding) => severityRank(finding.severity) <= severityRank(failOn)) ? 'fail' : 'pass',
    findings,
    suppressed: sorted.suppressed.sort(compareFindings),
    summary: {
      errors: count('error'),
      warnings: count('warning'),
      infos: count('info'),
      suppressed: sorted.suppressed.length,
      failOn,
      profile: subject.settings().profile,
      apiRoles: subject.settings().apiRoles,
      migrationsDir: ast.migrationsDir,
      files: ast.files.length,
      statements: ast.files.reduce((sum, file) => sum + file.statementCount, 0),
      opaqueBlocks: ast.opaqueBlocks.length,
      commit,
      since: base && { ref: base.ref, commit: base.commit },
      live: snapshot?.source === 'live' ? { target: snapshot.target, capturedAt: snapshot.capturedAt } : undefined,
    },
  };
}
