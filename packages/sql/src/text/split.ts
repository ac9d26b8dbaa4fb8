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
  /** The names in it that are long enough to be over PostgreSQL's limit in bytes. */
  lengthyNames?: Token[];
}

export const MAX_NAME_BYTES = 63;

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

interface Extent {
  end: number;
  next: number;
  readsStdin?: boolean;
  lengthyNames?: Token[];
}

function endOfLine(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
}

function extentOfMeta(text: string, start: number): Extent {
  const next = endOfLine(text, start);
  const command = text.slice(start, next).trimEnd();
  return { end: start + command.length, next, readsStdin: /^\\copy\b.*\bfrom\s+stdin\b/i.test(command.slice(0, 4000)) };
}

function extentOfSql(text: string, first: Token): Extent {
  const verb = text.slice(first.start, Math.min(first.end, first.start + 8)).toLowerCase();
  const minds = verb === 'create' || verb === 'copy';
  let [end, parentheses, blocks, previous, words] = [first.start, 0, 0, '', 0];
  let [isRule, readsStdin] = [false, false];
  let lengthyNames: Token[] | undefined;
  for (let token: Token | undefined = first; token; token = nextToken(text, token.end)) {
    if (token.kind === 'comment' && !token.unterminated) continue;
    if (token.end - token.start > MAX_NAME_BYTES / 3 && (token.kind === 'word' || token.kind === 'quoted')) {
      lengthyNames ??= [];
      lengthyNames.push(token);
    }
    if (token.kind === 'symbol') {
      const symbol = text[token.start];
      if (symbol === ';' && blocks === 0 && !(isRule && parentheses > 0))
        return { end, next: token.end, readsStdin, lengthyNames };
      // psql's \gexec and \gset end a statement as a semicolon does.
      if (symbol === '\\' && text[token.end] === 'g') return { end, next: token.start, lengthyNames };
      if (symbol === '(') parentheses++;
      if (symbol === ')') parentheses--;
      previous = symbol ?? '';
    } else if (minds && token.kind === 'word') {
      const word = text.slice(token.start, token.end).toLowerCase();
      const isKeyword = previous !== '.' && previous !== 'as';
      if (word === 'atomic' && previous === 'begin' && parentheses === 0) blocks++;
      else if (blocks > 0 && isKeyword && word === 'case') blocks++;
      else if (blocks > 0 && isKeyword && word === 'end') blocks--;
      isRule ||= word === 'rule' && words <= 3 && (previous === 'create' || previous === 'replace');
      readsStdin ||= verb === 'copy' && word === 'stdin' && previous === 'from';
      previous = word;
      words++;
    } else previous = '';
    end = token.end;
  }
  return { end, next: text.length, readsStdin, lengthyNames };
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
