import {
  compareFindings,
  type Finding,
  type Project,
  plural,
  redactSecrets,
  type Severity,
  type Tone,
} from '@sbtools/sdk';
import { excerptReader } from './excerpt.js';
import type { Style } from './style.js';
import { clip, indent, printable, wrap } from './text.js';

const TONES: Record<Severity, Tone> = { error: 'bad', warning: 'warn', info: 'muted' };
/** Of one code: how many are shown in full, and how many more get a line. */
const SHOWN: Record<Severity, { full: number; brief: number }> = {
  error: { full: 3, brief: 8 },
  warning: { full: 1, brief: 3 },
  info: { full: 0, brief: 0 },
};
/** A report this short is shown whole. */
const FEW = 6;
const MAX_FIX_LINES = 10;

interface Options {
  findings: Finding[];
  all?: boolean;
  commit?: string;
}

const safe = (text: string): string => printable(redactSecrets(text));

/** Worst first, grouped by code, with long tails folded into counts. */
export function renderFindings({ findings, all = false, commit }: Options, style: Style, project: Project): string[] {
  const quote = excerptReader(project, commit, style);
  const isShort = findings.filter((finding) => finding.severity !== 'info').length <= FEW;
  const paragraphs: string[][] = [];
  const notes: string[] = [];

  for (const group of groupByCode(findings)) {
    const [first] = group;
    if (!first) continue;
    if (first.severity === 'info' && !all) notes.push(`${first.code} ${group.length}`);
    else if (first.category === 'coverage' && group.length > 1 && !all)
      paragraphs.push(compactGroup(first, group, style));
    else {
      const { full, brief } = SHOWN[first.severity];
      const shown = all || isShort ? group.length : full;
      paragraphs.push(...group.slice(0, shown).map((finding) => inFull(finding, quote(finding), style, all)));
      paragraphs.at(-1)?.push(...tail(group.slice(shown), brief, style));
    }
  }
  if (notes.length > 0)
    paragraphs.push(wrap(`info ${notes.join(', ')}`, style.width).map((line) => style.tone('muted', line)));
  return paragraphs.flatMap((lines, index) => (index === 0 ? lines : ['', ...lines]));
}

/** Within a code the newest file comes first: it is the one most likely still to be changed. */
function groupByCode(findings: Finding[]): Finding[][] {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings.toSorted(compareFindings)) {
    const key = `${finding.severity} ${finding.category} ${finding.code}`;
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(finding);
  }
  const newestFirst = (left: Finding, right: Finding): number =>
    (right.file ?? '').localeCompare(left.file ?? '', 'en', { numeric: true });
  return [...groups.values()].map((group) => group.sort(newestFirst));
}

const title = ({ severity, code }: Finding, style: Style): string =>
  `${style.tone(TONES[severity], style.bold(severity))} ${style.bold(code)}`;

function placeOf({ file, line, live }: Finding): string {
  if (file === undefined) return live ? 'in the database' : '';
  return printable(line === undefined ? file : `${file}:${line}`);
}

function inFull(finding: Finding, excerpt: string[], style: Style, all: boolean): string[] {
  const place = placeOf(finding);
  return [
    `${title(finding, style)} ${safe(finding.objectId ?? '')}`.trimEnd(),
    ...indent([
      ...(place ? [style.accent(place)] : []),
      ...excerpt,
      ...wrap(safe(finding.message), style.width - 2),
      ...fixOf(finding, style, all),
    ]),
  ];
}

function fixOf({ fix }: Finding, style: Style, all: boolean): string[] {
  if (!fix) return [];
  // Wrapping SQL could turn the end of a comment into code.
  const lines = safe(fix)
    .split('\n')
    .flatMap((line) => (/--|;|^\s/.test(line) ? [line] : wrap(line, style.width - 7)));
  const isLong = !all && lines.length > MAX_FIX_LINES;
  const shown = isLong
    ? [...lines.slice(0, MAX_FIX_LINES), style.tone('muted', '… (--all shows the whole fix)')]
    : lines;
  return shown.map((line, index) => `${index === 0 ? style.tone('good', 'fix:') : '    '} ${line}`.trimEnd());
}

function briefly(findings: Finding[], limit: number, style: Style): string[] {
  const shown = findings.slice(0, findings.length === limit + 1 ? limit + 1 : limit);
  const names = shown.map((finding) => clip(safe(finding.objectId ?? ''), 48));
  const column = Math.max(0, ...names.map((name) => name.length));
  const lines = shown.map((finding, index) =>
    `${names[index]?.padEnd(column)}  ${style.tone('muted', placeOf(finding))}`.trim(),
  );
  const rest = findings.length - shown.length;
  return rest > 0 ? [...lines, style.tone('muted', `and ${rest} more`)] : lines;
}

function tail(rest: Finding[], limit: number, style: Style): string[] {
  if (rest.length === 0) return [];
  return indent([
    style.tone('muted', `${plural(rest.length, 'other')} like it:`),
    ...indent(briefly(rest, limit, style)),
  ]);
}

/** Many tables leave a command uncovered on purpose, so these are one list with one way to say so. */
function compactGroup(first: Finding, group: Finding[], style: Style): string[] {
  return [
    `${title(first, style)} ${plural(group.length, 'table')}`,
    ...indent([
      ...indent(briefly(group, SHOWN.error.brief, style)),
      ...wrap(`For example: ${safe(first.message)}`, style.width - 2),
      ...fixOf(first, style, false),
      `If all of these are intended: ${style.accent(`sbt studio-baseline --code ${first.code}`)}`,
    ]),
  ];
}
