import { dollarQuote } from '@sbtools/schema';
import { splitStatements, type Token, tokenize } from '@sbtools/sql/text';
import type { Adapter } from '../adapter.js';

/** Gives the statement to run in place of one, which has no semicolon and no leading comment. */
export type Rewrite = (statement: string) => string;

/** A pattern for a name in SQL. */
export const NAME = '(?:"(?:[^"]|"")+"|[\\w$\\u0080-\\uffff]+)';

/** Text without any of these words has nothing to rewrite. */
const OF_INTEREST =
  /\b(extension|role|user|group|database|tablespace|subscription|system|owned|grant|revoke|hnsw|ivfflat)\b/i;

const BEFORE_COMMAND = /^(begin|then|else|loop|)$/i;
const COMMAND = /^(create|alter|drop|grant|revoke|comment|reassign|execute)$/i;

function replaceStatements(sql: string, replace: Rewrite): string {
  let [result, position] = ['', 0];
  for (const { start, end, text } of splitStatements(sql)) {
    result += sql.slice(position, start) + replace(text);
    position = end;
  }
  return result + sql.slice(position);
}

function firstString(text: string): (Token & { content: string }) | undefined {
  const token = [...tokenize(text)].find(({ kind }) => kind === 'dollar' || kind === 'string');
  if (!token) return undefined;
  const quoted = text.slice(token.start, token.end);
  const tagLength = quoted.indexOf('$', 1) + 1;
  if (token.kind === 'dollar') return { ...token, content: quoted.slice(tagLength, -tagLength) };
  return quoted.startsWith("'") ? { ...token, content: quoted.slice(1, -1).replaceAll("''", "'") } : undefined;
}

/** A piece of a DO block runs up to a semicolon, so its command can follow words of PL/pgSQL. */
function rewritePiece(piece: string, rewrite: Rewrite): string {
  let previous = '';
  for (const { kind, start, end } of tokenize(piece)) {
    if (kind === 'comment') continue;
    const word = piece.slice(start, end);
    if (COMMAND.test(word) && BEFORE_COMMAND.test(previous)) {
      const command = piece.slice(start);
      const sql = /^execute/i.test(word) ? (firstString(command)?.content.trim().replace(/;$/, '') ?? '') : command;
      const rewritten = rewrite(sql);
      // What is left of a template still needs its arguments.
      return rewritten === sql || (sql !== command && /%[IsL]/.test(rewritten) && !rewritten.startsWith('do '))
        ? piece
        : piece.slice(0, start) + rewritten;
    }
    previous = word;
  }
  return piece;
}

function rewriteStatement(statement: string, rewrite: Rewrite): string {
  const body = /^do\b/i.test(statement) ? firstString(statement) : undefined;
  if (!body) return rewrite(statement);
  const rewritten = replaceStatements(body.content, (piece) => rewritePiece(piece, rewrite));
  if (rewritten === body.content) return statement;
  return statement.slice(0, body.start) + dollarQuote(rewritten) + statement.slice(body.end);
}

/** The same session, with each statement passed through the rewrites first, also those in DO blocks. */
export function rewriting(adapter: Adapter, rewrites: readonly Rewrite[]): Adapter {
  const rewrite: Rewrite = (statement) => rewrites.reduce((text, each) => each(text), statement);
  const rewritten = (sql: string): string =>
    OF_INTEREST.test(sql) ? replaceStatements(sql, (statement) => rewriteStatement(statement, rewrite)) : sql;
  return {
    ...adapter,
    exec: (sql) => adapter.exec(rewritten(sql)),
    query: (sql, params) => adapter.query(rewritten(sql), params),
  };
}
