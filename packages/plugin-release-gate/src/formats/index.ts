import { type Block, git, type Project, type ReleaseGateData } from '@sbtools/sdk';
import type { GateInput } from '../gate-input.js';
import { githubAnnotations } from './github.js';
import { gitlabReport } from './gitlab.js';
import { markdownReport } from './markdown.js';
import { pastOf } from './past.js';
import { sarifLog } from './sarif.js';
import { textReport } from './text.js';

const FORMATS = { sarif: sarifLog, github: githubAnnotations, gitlab: gitlabReport, markdown: markdownReport };

export function presentGate(gate: ReleaseGateData, { format, all }: GateInput, project: Project): Block[] {
  if (format === 'text') return textReport(gate, all, pastOf(gate, project));
  return [{ kind: 'raw', text: FORMATS[format](fromRepositoryRoot(gate, project)) }];
}

/** Code hosts place findings by their path in the repository, which differs for a project in a subfolder. */
function fromRepositoryRoot(gate: ReleaseGateData, { projectRoot }: Project): ReleaseGateData {
  const prefix = git(projectRoot, 'rev-parse', '--show-prefix') ?? '';
  const moved = <Located extends { file?: string }>(finding: Located): Located =>
    finding.file === undefined ? finding : { ...finding, file: prefix + finding.file };
  const summary = { ...gate.summary, migrationsDir: prefix + gate.summary.migrationsDir };
  return { ...gate, summary, findings: gate.findings.map(moved), suppressed: gate.suppressed.map(moved) };
}
