// PostgreSQL's lexical rules, as far as they decide where a token ends. The parser's own scanner stops at the first
// fault and needs WebAssembly; this one reads any text, in one pass.
import { unquoteIdent } from '@sbtools/schema';

export type TokenKind = 'word' | 'quoted' | 'string' | 'dollar' | 'number' | 'parameter' | 'comment' | 'symbol';

export interface Token {
  kind: TokenKind;
  /** Offsets in the JavaScript string. */
  start: number;
  end: number;
  /** A quote or comment that runs to the end of the text. */
  unterminated?: boolean;
}

const NUMBER = /\d[\w]*(?:\.(?!\.)\w*)?/y;
const DOLLAR = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]{0,200})?\$|\$\d+/y;
const LINE = /[^\n\r]*/y;
const COMMENT_EDGE = /\/\*|\*\//g;
const ESCAPE_OR_QUOTE = /\\[\s\S]|''|'/g;

// Most tokens are a few characters long, and a loop gets through those sooner than a pattern starts.
const isSpace = (code: number): boolean => code === 32 || (code >= 9 && code <= 13);
const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || code >= 128;

function endOfWord(text: string, start: number): number {
  let end = start + 1;
  for (; end < text.length; end++) {
    const code = text.charCodeAt(end);
    if (
      !(
        (code >= 97 && code <= 122) ||
        code === 95 ||
        (code >= 65 && code <= 90) ||
        code >= 128 ||
        (code >= 48 && code <= 57) ||
        code === 36
      )
    )
      break;
  }
  return end;
}

function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

function closedAt(kind: TokenKind, text: string, start: number, end: number): Token {
  return end < 0 ? { kind, start, end: text.length, unterminated: true } : { kind, start, end };
}

/** The first token at or after `from`. An operator comes as one symbol for each character. */
export function nextToken(text: string, from: number): Token | undefined {
  let start = from;
  while (start < text.length && isSpace(text.charCodeAt(start))) start++;
  if (start >= text.length) return undefined;
  const code = text.charCodeAt(start);
  const character = text[start];
  const next = text.charAt(start + 1);
  if (isLetter(code)) {
    const isEscapeString = next === "'" && (character === 'e' || character === 'E');
    return isEscapeString
      ? closedAt('string', text, start, endOfEscapeString(text, start + 2))
      : { kind: 'word', start, end: endOfWord(text, start) };
  }
  if (character === "'") return closedAt('string', text, start, endOfQuote(text, start, "'"));
  if (character === '"') return closedAt('quoted', text, start, endOfQuote(text, start, '"'));
  if (character === '-' && next === '-') return { kind: 'comment', start, end: endOf(LINE, text, start) };
  if (character === '/' && next === '*') return closedAt('comment', text, start, endOfComment(text, start));
  if (character === '$') return dollarToken(text, start);
  return isDigit(code)
    ? { kind: 'number', start, end: endOf(NUMBER, text, start) }
    : { kind: 'symbol', start, end: start + 1 };
}

function endOfQuote(text: string, start: number, quote: string): number {
  let position = text.indexOf(quote, start + 1);
  while (position >= 0 && text[position + 1] === quote) position = text.indexOf(quote, position + 2);
  return position < 0 ? -1 : position + 1;
}

function endOfEscapeString(text: string, from: number): number {
  ESCAPE_OR_QUOTE.lastIndex = from;
  for (let match = ESCAPE_OR_QUOTE.exec(text); match; match = ESCAPE_OR_QUOTE.exec(text)) {
    if (match[0] === "'") return ESCAPE_OR_QUOTE.lastIndex;
  }
  return -1;
}

function endOfComment(text: string, start: number): number {
  let depth = 0;
  COMMENT_EDGE.lastIndex = start;
  for (let match = COMMENT_EDGE.exec(text); match; match = COMMENT_EDGE.exec(text)) {
    depth += match[0] === '/*' ? 1 : -1;
    if (depth === 0) return COMMENT_EDGE.lastIndex;
  }
  return -1;
}

function dollarToken(text: string, start: number): Token {
  const end = endOf(DOLLAR, text, start);
  if (end < 0) return { kind: 'symbol', start, end: start + 1 };
  if (text[end - 1] !== '$') return { kind: 'parameter', start, end };
  const close = text.indexOf(text.slice(start, end), end);
  return closedAt('dollar', text, start, close < 0 ? -1 : close + end - start);
}

/** Where the text between a dollar-quoted string's two tags starts and ends. */
export function betweenTags(text: string, { start, end }: Token): [start: number, end: number] {
  const tagLength = text.indexOf('$', start + 1) + 1 - start;
  return [start + tagLength, end - tagLength];
}

/** Every token, comments included. */
export function* tokenize(text: string): Generator<Token> {
  for (let token = nextToken(text, 0); token; token = nextToken(text, token.end)) yield token;
}

/** The name that a word or a quoted identifier stands for. */
export function identifierOf(text: string, { kind, start, end }: Token): string | undefined {
  return kind === 'word' || kind === 'quoted' ? unquoteIdent(text.slice(start, end)) : undefined;
}

/** The tokens of a text without its comments. Names lose their quotes, and constants keep theirs. */
export const wordsOf = (sql: string): string[] =>
  [...tokenize(sql)]
    .filter(({ kind }) => kind !== 'comment')
    .map((token) => identifierOf(sql, token) ?? sql.slice(token.start, token.end));

/** Whether two texts differ only in comments, white space, line endings and the case of bare words. */
export function isSameSql(left: string, right: string): boolean {
  const normalized = (text: string): string =>
    Array.from(tokenize(text), (token) => {
      if (token.kind === 'comment' && !token.unterminated) return '';
      return `${token.kind === 'word' ? identifierOf(text, token) : text.slice(token.start, token.end)} `;
    })
      .join('')
      .replaceAll('\r\n', '\n');
  return left === right || normalized(left) === normalized(right);
}
