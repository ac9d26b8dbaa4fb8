import { posix } from 'node:path';
import type { Calls } from '@sbtools/clients';
import { type Finding, plural, redactSecrets, type Severity } from '@sbtools/sdk';
import type { Analyzer } from '../analyzer.js';
import type { Base } from '../verdict.js';
import type { BlamedProblem } from './check-calls.js';
import { withoutPlaces } from './without-places.js';

/** Adds the findings about the application's calls, and says of drops and coverage gaps whether the code minds. */
export async function withClientFindings(findings: Finding[], analyzer: Analyzer, since?: Base): Promise<Finding[]> {
  const calls = await analyzer.calls();
  const problems = await analyzer.callProblems(calls.requests);
  const deployed = since?.analyzer.inputs.clients ? await deployedProblems(analyzer, since, calls, problems) : [];
  const { coverage } = (await analyzer.analysis()).relations;
  const aboutCalls = [
    ...problems.map((problem) => findingOf(problem, 'This call')),
    ...deployed.map((problem) => ({
      ...findingOf(problem, `In ${since?.ref}, whose code runs during the deploy, this call`),
      variant: 'deployed',
      fix: 'Deploy the code that stops making this call first, and the migration after it.',
    })),
  ];
  const distinct = new Map(
    aboutCalls.map((each) => [`${each.code} ${each.objectId} ${each.variant} ${each.file} ${each.line}`, each]),
  );
  const annotated = findings.map((finding) => {
    const gaps = coverage.find(({ objectId }) => objectId === finding.objectId)?.gaps ?? [];
    const note =
      finding.category === 'coverage'
        ? neededNote(finding, gaps, calls)
        : unusedNote(finding, [...problems, ...deployed], calls);
    return note ? { ...finding, message: `${finding.message} ${note}` } : finding;
  });
  return [...annotated, ...distinct.values(), ...unreadNote(calls)];
}

/** The calls that the branch has changed or removed, and that its migrations break. */
async function deployedProblems(
  analyzer: Analyzer,
  base: Base,
  now: Calls,
  reported: BlamedProblem[],
): Promise<BlamedProblem[]> {
  const current = new Set(now.requests.map(withoutPlaces));
  const gone = (await base.analyzer.calls()).requests.filter((request) => !current.has(withoutPlaces(request)));
  const keyOf = ({ code, objectId, at }: BlamedProblem): string => `${code} ${objectId} ${at.file}`;
  const known = new Set([...reported, ...(await base.analyzer.callProblems(gone))].map(keyOf));
  return (await analyzer.callProblems(gone)).filter((problem) => !known.has(keyOf(problem)));
}

/** Only what a migration is known to have broken blocks. What none ever made may have been made by hand. */
function severityOf({ brokenBy, ifUser, isFallback, mayBeByHand }: BlamedProblem): Severity {
  if (ifUser || isFallback || (brokenBy === undefined && mayBeByHand)) return 'info';
  return brokenBy === undefined ? 'warning' : 'error';
}

function findingOf(problem: BlamedProblem, subject: string): Finding {
  const { code, objectId, at, what, fix, brokenBy, ifUser, mayBeByHand } = problem;
  const cause = brokenBy
    ? ` ${posix.basename(brokenBy.replace(/\/(migration|up)\.sql$/, ''))} broke it.`
    : mayBeByHand
      ? ' No migration ever made it work, so the database may have been changed by hand.'
      : '';
  const doubt = ifUser ? ' It does work if its client has the service key, which could not be traced.' : '';
  const message = redactSecrets(
    `${subject} ${what}.${cause}${doubt}${problem.isFallback ? ' It is only a fallback for a call that works.' : ''}`,
  );
  return { code, severity: severityOf(problem), category: 'broken', message, fix, objectId, ...at };
}

function unusedNote(
  { code, objectId = '', variant }: Finding,
  problems: BlamedProblem[],
  { requests, unread }: Calls,
): string | undefined {
  const isGone = code === 'DROP_DETECTED' || (code === 'OBJECT_RENAMED' && variant === undefined);
  const id = objectId.replace(/\(.*/s, '');
  if (!isGone || !id.includes('.')) return undefined;
  const user = problems.find((problem) => problem.objectId === id || id.startsWith(`${problem.objectId}.`));
  if (user) return `The application uses it at ${user.at.file}:${user.at.line}.`;
  const stars = requests.filter(
    ({ schema, name, selects }) =>
      id.startsWith(`${schema}.${name}.`) && selects.some(({ text }) => /(^|,)\s*\*/.test(text)),
  );
  const doubts = [
    stars.length > 0 && `${plural(stars.length, 'call')} can read it through *`,
    unread.length > 0 && `${plural(unread.length, 'call')} could not be read in full`,
  ].filter(Boolean);
  return `No known call names it${doubts.length > 0 ? `, though ${doubts.join(' and ')}` : ''}.`;
}

function neededNote({ objectId }: Finding, gaps: string[], { requests }: Calls): string | undefined {
  const need = requests.find(
    ({ kind, schema, name, role, command }) =>
      kind === 'table' &&
      role !== 'service' &&
      `${schema}.${name}` === objectId &&
      gaps.includes(command?.toUpperCase() ?? ''),
  );
  if (!need) return undefined;
  const where = `${need.command?.toUpperCase()} at ${need.at.file}:${need.at.line}`;
  return `The application needs ${where}${need.role === 'unknown' ? ', unless that client has the service key' : ''}.`;
}

function unreadNote({ requests, unread }: Calls): Finding[] {
  if (unread.length === 0) return [];
  return [
    {
      code: 'CLIENT_UNREAD',
      severity: 'info',
      category: 'hygiene',
      message: `Beside the ${plural(requests.length, 'request')} that were read, ${plural(unread.length, 'call')} or parts of one are built at run time, and were not checked.`,
      fix: 'sbt clients --unread',
    },
  ];
}
