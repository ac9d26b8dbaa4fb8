import { type Span, splitStatements } from '@sbtools/sql/text';

export interface Line extends Span {
  /** Without its line ending. */
  text: string;
  number: number;
}

/** Runners find their markers line by line, inside strings and function bodies too. */
export function* linesOf(text: string): Generator<Line> {
  for (let start = 0, number = 1; start < text.length; number++) {
    const newline = text.indexOf('\n', start);
    const end = newline < 0 ? text.length : newline;
    yield { start, end, number, text: text.slice(start, text[end - 1] === '\r' ? end - 1 : end) };
    start = end + 1;
  }
}

export const blanked = (text: string): string => text.replace(/[^\n]+/g, '');

export const hasStatements = (sql: string): boolean => splitStatements(sql).length > 0;

/** Empties each section from a down marker to the next up marker. */
export function withoutDownSections(text: string, directionOf: (line: string) => string | undefined): string {
  let [forward, position, isDown] = ['', 0, false];
  for (const { text: line, start } of linesOf(text)) {
    const direction = line.startsWith('--') ? directionOf(line)?.toLowerCase() : undefined;
    if ((direction !== 'up' && direction !== 'down') || isDown === (direction === 'down')) continue;
    const part = text.slice(position, start);
    forward += isDown ? blanked(part) : part;
    [position, isDown] = [start, !isDown];
  }
  return isDown ? forward : forward + text.slice(position);
}

export const spansOf = (text: string, pattern: RegExp, offset = 0): Span[] =>
  [...text.matchAll(pattern)].map(({ index, 0: match }) => ({
    start: offset + index,
    end: offset + index + match.length,
  }));
