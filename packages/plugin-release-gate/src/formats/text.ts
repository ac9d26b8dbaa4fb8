import { endsWithItsStatement } from '@sbtools/analyzer';
import { type Block, type Finding, plural, type ReleaseGateData } from '@sbtools/sdk';
import { groupBy } from '@sbtools/sdk/group-by';
import { countsOf, extentOf } from './verdict.js';

/** With no more warnings and errors than this, each is shown in full, however old its file. */
const FEW = 6;
/** With more blocking findings than this, a project has a past to accept before the gate is of use. */
const BACKLOG = 5;
const RECAPPED = 3;

/** Which migrations have run already. `isKnown` is false where that is only guessed from their order. */
export interface Past {
  paths: ReadonlySet<string>;
  isKnown: boolean;
}

/** What is open today, then what new statements would do, and last, where the eye lands, the verdict. */
export function textReport(gate: ReleaseGateData, all: boolean, past: Past): Block[] {
  const { status, findings, suppressed, summary } = gate;
  const isOld = (finding: Finding): boolean => endsWithItsStatement(finding) && past.paths.has(finding.file ?? '');
  const isShort = summary.errors + summary.warnings <= FEW;
  const folded = all || isShort ? [] : findings.filter(isOld);
  const current = folded.length > 0 ? findings.filter((finding) => !isOld(finding)) : findings;
  const shown = current.map((finding) => (past.isKnown && isOld(finding) ? withoutAdviceToEdit(finding) : finding));

  const blocks: Block[] = [{ kind: 'findings', findings: shown, all, commit: summary.commit }];
  if (all) {
    const rows = suppressed.map((finding) => [finding.code, finding.objectId ?? finding.file ?? '', finding.reason]);
    blocks.push({ kind: 'table', columns: ['Suppressed', 'Object', 'Why'], rows });
  }
  if (folded.length > 0) blocks.push({ kind: 'text', tone: 'muted', text: lineAbout(folded) });
  const worst = [...shown, ...folded].filter(({ severity }) => severity === 'error' || severity === summary.failOn);
  return [
    ...blocks,
    { kind: 'text', tone: 'muted', text: extentOf(gate).join(' ') },
    { kind: 'next', steps: nextSteps(gate, shown, findings.filter(isOld), all) },
    {
      kind: 'text',
      tone: status === 'pass' ? 'good' : 'bad',
      text: `${status === 'pass' ? 'PASS' : 'FAIL'}  ${countsOf(gate)}`,
    },
    { kind: 'findings', findings: worst, recap: RECAPPED },
  ];
}

/** Most runners refuse a file that has changed since it ran, even in a comment. */
function withoutAdviceToEdit(finding: Finding): Finding {
  const waiver = JSON.stringify({ code: finding.code, file: finding.file, reason: 'why' });
  const fix = `This file has shipped, so leave it as it is. sbt baseline --history accepts every shipped statement, and this entry under "waivers" in .sbt/config.json accepts one file's:\n  ${waiver}`;
  return { ...finding, fix, remedy: undefined };
}

function lineAbout(old: Finding[]): string {
  const files = plural(new Set(old.map(({ file }) => file)).size, 'earlier migration');
  const errors = old.filter(({ severity }) => severity === 'error');
  const codes = [...groupBy(errors, ({ code }) => code).keys()].slice(0, 2).join(', ');
  const blocking = errors.length > 0 ? `, ${plural(errors.length, 'error')} among them (${codes})` : '';
  return `${plural(old.length, 'finding')} about what ${files} did${blocking}.`;
}

function nextSteps(
  { findings, summary }: ReleaseGateData,
  shown: Finding[],
  old: Finding[],
  all: boolean,
): [string, string][] {
  const isAlarm = ({ severity }: Finding): boolean => severity !== 'info';
  const steps: [string, string][] = [];
  const fixable = shown.filter((finding) => isAlarm(finding) && finding.remedy && finding.remedy.kind !== 'advice');
  if (fixable.length > 0 && !summary.lone) {
    const isUnsafe = fixable.some(({ remedy }) => remedy?.safety === 'unsafe');
    steps.push([
      `sbt fix${isUnsafe ? ' --unsafe' : ''}`,
      `Review and apply fixes for ${plural(fixable.length, 'finding')}`,
    ]);
  }
  if (old.some(isAlarm))
    steps.push(['sbt baseline --history', 'Accept what shipped migrations did; exposures still count']);
  else if (summary.errors > BACKLOG && !summary.since && !summary.lone && summary.suppressed === 0)
    steps.push(['sbt baseline', "Accept today's findings, so that only new ones block"]);
  const worst = shown.find(isAlarm);
  if (worst) steps.push([`sbt explain ${worst.code}`, 'Why it matters, and how to fix or waive it']);
  if (!all && (summary.infos > 0 || findings.length > FEW)) steps.push(['sbt check --all', 'Every finding in full']);
  return steps;
}
