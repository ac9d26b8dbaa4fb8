import { quoteLiteral } from '@sbtools/schema';
import { SbtError } from '@sbtools/sdk';
import type { Change } from '@sbtools/sql/changes';
import { identifierOf, type Statement, type Token, tokenize } from '@sbtools/sql/text';
import type { Backfill } from '../migration.js';

const DIRECTIVE = /^--\s*sbt:backfill\b(.*)$/i;
const DEFAULT_BATCH_SIZE = 1000;

/** The keywords that are outside any parentheses. */
function outerKeywords(sql: string): Map<string | undefined, Token> {
  const found = new Map<string | undefined, Token>();
  let depth = 0;
  for (const token of tokenize(sql)) {
    if (token.kind === 'symbol') depth += Number(sql[token.start] === '(') - Number(sql[token.start] === ')');
    else if (token.kind === 'word' && depth === 0 && sql[token.start - 1] !== '.')
      found.set(identifierOf(sql, token), token);
  }
  return found;
}

/** What gives the time at which the transaction began, and the type that it has. */
const CLOCKS: ReadonlyMap<string | undefined, string> = new Map(
  Object.entries({
    now: 'timestamptz',
    transaction_timestamp: 'timestamptz',
    statement_timestamp: 'timestamptz',
    current_timestamp: 'timestamptz',
    localtimestamp: 'timestamp',
    current_date: 'date',
    current_time: 'timetz',
    localtime: 'time',
  }),
);

/** One UPDATE gives every row the same `now()`, so the batches must too. */
function withFixedClock(sql: string, startedAt: string): string {
  let [text, from] = ['', 0];
  for (const token of tokenize(sql)) {
    const name = token.kind === 'word' ? identifierOf(sql, token) : undefined;
    const type = CLOCKS.get(name);
    if (!type) continue;
    const call = /^\s*\(\s*(\d?)\s*\)/.exec(sql.slice(token.end, token.end + 40));
    const start = token.start - (/pg_catalog\.$/i.exec(sql.slice(from, token.start))?.[0].length ?? 0);
    if (sql[start - 1] === '.' || (!call && !/^(current_|local)/.test(name ?? ''))) continue;
    const precision = call?.[1] ? `(${call[1]})` : '';
    text += `${sql.slice(from, start)}(${quoteLiteral(startedAt)}::timestamptz::${type}${precision})`;
    from = token.end + (call?.[0].length ?? 0);
  }
  return text + sql.slice(from);
}

function restrict(sql: string, condition: string): string {
  const keywords = outerKeywords(sql);
  const end = keywords.get('returning')?.start ?? sql.length;
  const where = keywords.get('where');
  // The line breaks end any comment.
  const head = where
    ? `${sql.slice(0, where.end)} (${sql.slice(where.end, end)}\n) and`
    : `${sql.slice(0, end)}\nwhere`;
  return `${head} ${condition}`;
}

/** Reads a `-- sbt:backfill [batch=N]` line above a statement. */
export function backfillOf(statement: Statement, changes: readonly Change[], file: string): Backfill | undefined {
  const comment = statement.comments.find(({ text }) => DIRECTIVE.test(text.trim()));
  if (!comment) return undefined;
  const refusal = (message: string, hint: string): SbtError =>
    new SbtError('INVALID_BACKFILL', message, { hint, location: { file, line: comment.line }, refusal: true });
  const options = DIRECTIVE.exec(comment.text.trim())?.[1]?.trim() ?? '';
  const size = /^batch\s*=\s*([1-9]\d{0,8})$/i.exec(options)?.[1];
  if (options && !size)
    throw refusal(`sbt:backfill does not understand "${options}"`, 'Write -- sbt:backfill batch=1000.');
  const [update, ...others] = changes;
  if (update?.kind !== 'data' || update.verb !== 'update' || others.some(({ kind }) => kind === 'data')) {
    throw refusal('sbt:backfill must stand above one UPDATE', 'Move the comment, or remove it.');
  }
  return {
    batchSize: Number(size ?? DEFAULT_BATCH_SIZE),
    update,
    restrictedTo: (condition, startedAt) =>
      restrict(startedAt ? withFixedClock(statement.text, startedAt) : statement.text, condition),
  };
}
