import { endOfLine, extentOfMeta, extentOfSql } from './extent.js';
import { nextToken, type Token } from './lexer.js';
import { locator, type Position } from './positions.js';

export interface Span {
  start: number;
  end: number;
}

export interface Statement extends Span, Position {
  /** `meta` is a psql command such as `\restrict`, which no server understands. */
  kind: 'sql' | 'meta';
  /** From its first token to its last, without the semicolon. */
  text: string;
  endLine: number;
  /** The comments between the statement before and this one. */
  comments: (Span & { line: number; text: string })[];
  /** The rows that follow `COPY … FROM stdin`, without the closing `\.`. */
  copyData?: Span;
  /** The names in it that may be over PostgreSQL's limit in bytes. */
  lengthyNames?: Token[];
}

const END_OF_COPY = /^\\\.\r?$/gm;

/**
 * Cuts a script where PostgreSQL would. It accepts any text, and a fault spoils only its own statement: a semicolon
 * ends a statement even inside parentheses, which only CREATE RULE allows.
 */
export function splitStatements(text: string): Statement[] {
  return [...statementsOf(text)];
}

/** The same, one at a time, for a script too large to hold in pieces. */
export function* statementsOf(text: string): Generator<Statement> {
  const locate = locator(text);
  let comments: Statement['comments'] = [];
  let position = 0;
  for (let first = nextToken(text, 0); first; first = nextToken(text, position)) {
    const { start } = first;
    position = first.end;
    if (first.kind === 'comment' && !first.unterminated) {
      comments.push({ start, end: first.end, line: locate(start).line, text: text.slice(start, first.end) });
      continue;
    }
    if (text[start] === ';') continue;
    const kind = text[start] === '\\' ? 'meta' : 'sql';
    const { end, next, readsStdin, lengthyNames } =
      kind === 'meta' ? extentOfMeta(text, start) : extentOfSql(text, first);
    const { line, column } = locate(start);
    const statement: Statement = {
      kind,
      start,
      end,
      line,
      column,
      endLine: locate(end - 1).line,
      text: text.slice(start, end),
      comments,
      lengthyNames,
    };
    position = next;
    if (readsStdin) {
      const dataStart = Math.min(endOfLine(text, next) + 1, text.length);
      END_OF_COPY.lastIndex = dataStart;
      const terminator = END_OF_COPY.exec(text);
      statement.copyData = { start: dataStart, end: terminator?.index ?? text.length };
      position = terminator ? END_OF_COPY.lastIndex : text.length;
    }
    yield statement;
    comments = [];
  }
}

const STATEMENT_START =
  /^(?:create|alter|drop|grant|revoke|truncate|insert\s+into|delete\s+from|update|comment\s+on|do)\b/gim;

/**
 * After a syntax error: where in the broken statement's text the next one probably starts, as after a missing
 * semicolon or closing quote. Split `text.slice(offset)` again, so that the fault hides nothing.
 */
export function resumeOffset(statementText: string, errorOffset: number): number | undefined {
  STATEMENT_START.lastIndex = Math.max(1, errorOffset);
  return STATEMENT_START.exec(statementText)?.index;
}
