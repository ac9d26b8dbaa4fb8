import { type Block, compareFindings, type Finding, type Project, plural } from '@sbtools/sdk';
import { groupBy } from '@sbtools/sdk/group-by';
import { excerptReader } from './excerpt.js';
import { placeOf, renderFinding, renderFix, renderRecap, safe, titleOf } from './render-finding.js';
import type { Style } from './style.js';
import { clip, indent, wrap } from './text.js';

/** With the verdict and the next steps, a report then stays within 100 lines. */
const MAX_LINES = 76;

/** How much of one code's findings is shown: some in full, then some by name and place, then a count. */
interface Detail {
  full: number;
  brief: number;
}

/** Each group gets the next level in turn, worst first, for as long as there is room. */
const LEVELS: Detail[] = [
  { full: 1, brief: 2 },
  { full: 1, brief: 6 },
  { full: 3, brief: 6 },
  { full: 6, brief: 8 },
];

type Options = Extract<Block, { kind: 'findings' }>;

/** Worst first, grouped by code. Unless `all` is set, what does not fit is folded into lists and counts. */
export function renderFindings(
  { findings, all = false, commit, recap }: Options,
  style: Style,
  project: Project,
): string[] {
  if (recap !== undefined) return worstOfEachCode(findings, recap).map((finding) => renderRecap(finding, style));
  const quote = excerptReader(project, commit, style);
  const groups = groupsOf(findings);
  if (all) return paragraphs(groups.flat().map((finding) => renderFinding(finding, quote(finding), style, true)));

  function render(group: Finding[], { full, brief }: Detail): string[] {
    const [first] = group;
    if (first?.category === 'coverage' && group.length > 1) return coverageGroup(first, group, brief, style);
    const shown = group.slice(0, full).map((finding) => renderFinding(finding, quote(finding), style, false));
    const rest = group.slice(full);
    const heading = style.tone('muted', `${plural(rest.length, 'other')} like it:`);
    return [...paragraphs(shown), ...(rest.length > 0 ? indent([heading, ...indent(listed(rest, brief, style))]) : [])];
  }

  const alarms = groups.filter(([first]) => first?.severity !== 'info');
  const notes = notesOf(
    groups.filter(([first]) => first?.severity === 'info'),
    style,
  );
  const rendered = alarms.map((group) => [oneLine(group, style)]);
  const layOut = (): string[] => joined([...rendered, notes]);
  for (const severity of ['error', 'warning']) {
    // Errors get room first, but are not spelled out at length before any warning is shown.
    for (const level of severity === 'error' ? LEVELS.slice(0, 2) : LEVELS) {
      for (const [index, group] of alarms.entries()) {
        if (severity === 'error' && group[0]?.severity !== 'error') continue;
        const [before = [], candidate] = [rendered[index], render(group, level)];
        if (candidate.length <= before.length) continue;
        rendered[index] = candidate;
        if (layOut().length > MAX_LINES) rendered[index] = before;
      }
    }
  }
  return layOut();
}

/** What is open today stands above what a statement would do. Within a code the worst, then the newest, comes first. */
function groupsOf(findings: Finding[]): Finding[][] {
  const keyOf = ({ severity, category, code }: Finding): string => `${severity} ${category} ${code}`;
  const worstFirst = (left: Finding, right: Finding): number =>
    (right.harm ?? 0) - (left.harm ?? 0) ||
    Number((left.file ?? '') < (right.file ?? '')) - Number((left.file ?? '') > (right.file ?? ''));
  return [...groupBy(findings.toSorted(compareFindings), keyOf).values()].map((group) => group.sort(worstFirst));
}

function worstOfEachCode(findings: Finding[], limit: number): Finding[] {
  const firsts = [...groupBy(findings, ({ code }) => code).values()].flatMap((group) => group.slice(0, 1));
  return [...new Set([...firsts, ...findings])].slice(0, limit);
}

const paragraphs = (parts: string[][]): string[] =>
  parts.flatMap((lines, index) => (index === 0 ? lines : ['', ...lines]));

/** Lines that each stand for a whole group need no space between them. */
function joined(parts: string[][]): string[] {
  const shown = parts.filter((lines) => lines.length > 0);
  return shown.flatMap((lines, index) =>
    index === 0 || lines.length + (shown[index - 1]?.length ?? 0) === 2 ? lines : ['', ...lines],
  );
}

function oneLine(group: Finding[], style: Style): string {
  const [first] = group;
  if (!first) return '';
  const names = [...new Set(group.slice(0, 20).map((finding) => safe(finding.objectId ?? placeOf(finding))))].join(
    ', ',
  );
  const room = style.width - first.severity.length - first.code.length - 9;
  return `${titleOf(first, style)} ${group.length > 1 ? `(${group.length}) ` : ''}${clip(names, Math.max(12, room))}`;
}

function notesOf(groups: Finding[][], style: Style): string[] {
  if (groups.length === 0) return [];
  const lines = wrap(`info ${groups.map((group) => `${group[0]?.code} ${group.length}`).join(', ')}`, style.width - 2);
  return lines
    .slice(0, 3)
    .map((line, index) => style.tone('muted', index === 2 && lines.length > 3 ? `${line} …` : line));
}

function listed(findings: Finding[], limit: number, style: Style): string[] {
  const shown = findings.slice(0, findings.length === limit + 1 ? limit + 1 : limit);
  const names = shown.map((finding) => clip(safe(finding.objectId ?? ''), 48));
  const column = Math.max(0, ...names.map((name) => name.length));
  const lines = shown.map((finding, index) =>
    `${names[index]?.padEnd(column)}  ${style.tone('muted', placeOf(finding))}`.trim(),
  );
  const rest = findings.length - shown.length;
  return rest > 0 ? [...lines, style.tone('muted', `and ${rest} more`)] : lines;
}

/** Many tables leave a command uncovered on purpose, so these are one list with one way to say so. */
function coverageGroup(first: Finding, group: Finding[], limit: number, style: Style): string[] {
  return [
    `${titleOf(first, style)} ${plural(group.length, 'table')}`,
    ...indent([
      ...indent(listed(group, limit, style)),
      ...wrap(`For example: ${safe(first.message)}`, style.width - 2),
      ...renderFix(first, style, false),
      `If all of these are intended: ${style.accent(`sbt baseline --code ${first.code}`)}`,
    ]),
  ];
}
