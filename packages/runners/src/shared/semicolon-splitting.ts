import { locator, splitStatements, tokenize } from '@sbtools/sql/text';
import type { Query, RunnerProblem } from '../runner.js';
import { hasStatements, linesOf } from './lines.js';

// goose and sql-migrate do not parse SQL. They end a query at each line whose last word ends in a semicolon.

export interface LineSplitter {
  title: string;
  /** What their markers begin with, as `-- +goose`. */
  prefix: string;
  /** What a marker line says, in lower case. */
  commandOf(line: string): string | undefined;
}

const endsQuery = (line: string): boolean =>
  line.includes(';') && (line.split(/(?:^|\s)--/, 1)[0] ?? '').trimEnd().endsWith(';');

interface Cuts {
  queries: Query[];
  /** Where the text after the last query begins. */
  rest: number;
  /** The line of a StatementBegin that is never ended. */
  openLine?: number;
}

function cut(sql: string, { commandOf }: LineSplitter): Cuts {
  const cuts: Cuts = { queries: [], rest: 0 };
  for (const { text, end, number } of linesOf(sql)) {
    const command = text.startsWith('--') ? commandOf(text) : undefined;
    if (command === 'statementbegin') cuts.openLine = number;
    if (cuts.openLine === undefined ? !endsQuery(text) : command !== 'statementend') continue;
    cuts.queries.push({ start: cuts.rest, end });
    [cuts.rest, cuts.openLine] = [end, undefined];
  }
  return cuts;
}

export const queriesByLine = (sql: string, splitter: LineSplitter): Query[] => cut(sql, splitter).queries;

/** Finds the statements and block comments of the forward SQL that would be cut in two, or never sent. */
export function splittingProblems(sql: string, splitter: LineSplitter): RunnerProblem[] {
  const { title, prefix } = splitter;
  const { queries, rest, openLine } = cut(sql, splitter);
  if (openLine !== undefined) {
    const fix = `-- Add ${prefix} StatementEnd after the statement.`;
    return [{ line: openLine, message: `${title} refuses this file: this StatementBegin is never ended.`, fix }];
  }
  const statements = splitStatements(sql);
  const comments = sql.includes('/*') ? [...tokenize(sql)].filter(({ kind }) => kind === 'comment') : [];
  const locate = locator(sql);
  const cutLines = new Map<number, number>();
  let next = 0;
  for (const { start, end } of [...statements, ...comments].sort((left, right) => left.start - right.start)) {
    while ((queries[next]?.end ?? Infinity) <= start) next++;
    const edge = queries[next]?.end ?? Infinity;
    if (edge < end && !cutLines.has(next)) cutLines.set(next, locate(start).line);
  }
  const problems = [...cutLines].map(
    ([index, line]): RunnerProblem => ({
      line,
      message: `${title} cuts this in two at the semicolon that ends line ${locate(queries[index]?.end ?? 0).line}, so it fails.`,
      fix: `-- Put ${prefix} StatementBegin on a line before it, and ${prefix} StatementEnd on a line after it.`,
    }),
  );
  if (problems.length > 0 || !hasStatements(sql.slice(rest))) return problems;
  const message = `${title} refuses this file: no line that ends in a semicolon follows its last statement.`;
  return [{ line: statements.at(-1)?.line, message, fix: '-- End the statement, and its line, with a semicolon.' }];
}

/** Puts each statement that would be cut between StatementBegin and StatementEnd. */
export function keepingStatementsWhole(sql: string, prefix: string): string {
  let [result, position] = ['', 0];
  for (const { start, end, text } of splitStatements(sql)) {
    const stop = end + (/^\s*;/.exec(sql.slice(end))?.[0].length ?? 0);
    const whole = `${text}${/--[^\n]*$/.test(text) ? '\n' : ''};`;
    const isCut = text.split('\n').slice(0, -1).some(endsQuery) || !endsQuery(whole.split('\n').at(-1) ?? '');
    const before = sql.slice(position, start);
    const opening = `${/(^|\n)$/.test(result + before) ? '' : '\n'}${prefix} StatementBegin\n`;
    result += before + (isCut ? `${opening}${whole}\n${prefix} StatementEnd${sql[stop] === '\n' ? '' : '\n'}` : whole);
    position = stop;
  }
  return result + sql.slice(position);
}
