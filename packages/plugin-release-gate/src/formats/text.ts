import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BASELINE_FILE, type Block, type Project, type ReleaseGateData } from '@sbtools/sdk';
import { countsOf, extentOf } from './verdict.js';

/** With more blocking findings than this, a project has a past to accept before the gate is of use. */
const BACKLOG = 5;

export function textReport(gate: ReleaseGateData, all: boolean, project: Project): Block[] {
  const { status, findings, suppressed, summary } = gate;
  const blocks: Block[] = [{ kind: 'findings', findings, all, commit: summary.commit }];
  if (all) {
    const rows = suppressed.map((finding) => [finding.code, finding.objectId ?? finding.file ?? '', finding.reason]);
    blocks.push({ kind: 'table', columns: ['Suppressed', 'Object', 'Why'], rows });
  }
  blocks.push(
    {
      kind: 'text',
      tone: status === 'pass' ? 'good' : 'bad',
      text: `${status === 'pass' ? 'PASS' : 'FAIL'}  ${countsOf(gate)}`,
    },
    { kind: 'text', tone: 'muted', text: extentOf(gate).join(' ') },
  );

  const steps: [string, string][] = [];
  const [worst] = findings;
  if (worst && worst.severity !== 'info')
    steps.push([`sbt explain ${worst.code}`, 'Why it matters, and how to mend or waive it']);
  if (!all && (summary.infos > 0 || findings.length > BACKLOG))
    steps.push(['sbt studio-release-check --all', 'Every finding in full']);
  if (summary.errors > BACKLOG && !summary.since && !existsSync(join(project.projectRoot, BASELINE_FILE))) {
    steps.push(['sbt studio-baseline', "Accept today's findings, so that only new ones block"]);
  }
  return [...blocks, { kind: 'next', steps }];
}
