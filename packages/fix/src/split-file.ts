import type { Remedy, RemedyStep } from '@sbtools/sdk';
import { type Statement, splitStatements } from '@sbtools/sql/text';
import type { Part } from './plan.js';

export type Edit = Extract<Remedy, { kind: 'edit' }>;

/** One way to carry out an edit: the file's new text, and the migrations that take what cannot stay in it. */
export interface Split {
  text: string;
  parts: Part[];
  /** The parts can run any time later. Otherwise they hold the rest of the file, or something that it needs. */
  canWait: boolean;
  /** The file itself is now to run outside a transaction. */
  standsAlone?: boolean;
  /** An index or constraint is dropped in one transaction and replaced in another. */
  leavesGap: boolean;
}

const SETTING = /^(set\s+(?!transaction\b|constraints\b)|select\s+(pg_catalog\.)?set_config\s*\()/i;
const CHANGES_MEANING = /search_path|\brole\b|\bauthorization\b/i;
const BEGIN = /^(begin|start\s+transaction)\b/i;
const END = /^(commit|end|rollback)\b(?!\s+to\b)/i;
const DROPS_GUARANTEE = /\bdrop\s+(index|constraint)\b/i;

const isIdle = ({ text }: Statement): boolean => SETTING.test(text) || BEGIN.test(text) || END.test(text);
const sqlOf = (steps: readonly RemedyStep[]): string => steps.map(({ sql }) => sql).join('\n');

/** Joins the steps that share a transaction. */
export function partsOf(steps: readonly RemedyStep[], name: string, settings = ''): Part[] {
  const parts: Part[] = [];
  for (const { sql, transaction } of steps) {
    const last = parts.at(-1);
    if (last?.transactional && transaction === undefined) last.sql += `\n${sql}`;
    else if (transaction === 'none') parts.push({ name, sql, transactional: false });
    else parts.push({ name, sql: settings + sql, transactional: true });
  }
  return parts;
}

/** The ways to carry out an edit, best first. `forwardEnd` is where the file's down section begins. */
export function splitsOf(text: string, forwardEnd: number, { start, end, steps }: Edit, name: string): Split[] {
  const [before, after, down] = [text.slice(0, start), text.slice(end, forwardEnd), text.slice(forwardEnd)];
  const styled = (sql: string): string => (text.includes('\r\n') ? sql.replace(/\r?\n/g, '\r\n') : sql);
  const cut = steps.findIndex(({ transaction }) => transaction !== undefined);
  const here = styled(sqlOf(cut < 0 ? steps : steps.slice(0, cut)));
  if (cut < 0) return [{ text: before + here + after + down, parts: [], canWait: true, leavesGap: false }];

  const [earlier, later, moved] = [splitStatements(before), splitStatements(after), steps.slice(cut)];
  const settings = earlier
    .filter((statement) => SETTING.test(statement.text))
    .map((each) => `${each.text};\n`)
    .join('');
  const leavesGap = DROPS_GUARANTEE.test([...earlier.map((each) => each.text), here].join('\n'));
  const splits: Split[] = [];
  const [only] = moved;
  if (only && steps.length === 1 && [...earlier, ...later].every((statement) => SETTING.test(statement.text))) {
    const standsAlone = only.transaction === 'none';
    splits.push({ text: before + styled(only.sql) + after + down, parts: [], canWait: true, standsAlone, leavesGap });
  }
  // A file with no transaction holds one statement, so it could not take such a setting along.
  if (CHANGES_MEANING.test(settings) && moved.some(({ transaction }) => transaction === 'none')) return splits;

  const parts = partsOf(moved, name, settings);
  const left = withoutStatement(before, here, after, parts);
  const isLast = later.every(isIdle);
  const canWait = moved.every((step) => step.canWait);
  if (canWait || isLast) splits.push({ text: left.before + left.after + down, parts, canWait, leavesGap });
  if (isLast) return splits;

  const opened = earlier.findLast((statement) => BEGIN.test(statement.text) || END.test(statement.text));
  const begin = opened && BEGIN.test(opened.text) ? `${opened.text};\n` : '';
  const rest = { name, sql: `${begin}${settings}${left.after.trim()}`, transactional: true };
  const closed = `${left.before.trimEnd()}${styled(`${begin ? '\ncommit;' : ''}\n${down ? '\n' : ''}`)}`;
  return [...splits, { text: closed + down, parts: [...parts, rest], canWait: false, leavesGap }];
}

/** A statement that leaves altogether takes along the comments above it and beside it, but not a runner's markers. */
function withoutStatement(
  before: string,
  here: string,
  after: string,
  [first]: Part[],
): { before: string; after: string } {
  const [beside = ''] = /^[ \t]*--[^\r\n]*/.exec(after) ?? [];
  if (here !== '' || !first) return { before: before + here + beside, after: after.slice(beside.length) };
  const lines = before.split(/(?<=\n)/);
  const indentation = lines.at(-1)?.trim() === '' && !lines.at(-1)?.endsWith('\n') ? lines.pop() : '';
  let above = '';
  while (/^[ \t]*--(?!\s*(\+|>|!|migrate:|no-transaction|up migration))[^\n]*\n$/i.test(lines.at(-1) ?? ''))
    above = lines.pop() + above;
  first.sql = `${above}${first.sql}${beside}`.replaceAll('\r\n', '\n');
  const rest = after.slice(beside.length);
  const hadLine = (lines.at(-1) ?? '\n').endsWith('\n') && /^[ \t]*\r?\n/.test(rest);
  const kept = lines.join('');
  const isEmptied = splitStatements(kept + rest).length === 0;
  const note = isEmptied ? '-- Its statement runs in the next migration.\n' : '';
  return hadLine
    ? { before: kept + note, after: rest.replace(/^[ \t]*\r?\n/, '') }
    : { before: kept + note + indentation, after: rest };
}
