export interface Position {
  line: number;
  column: number;
}

/** Gives the line and column, from 1, of an offset. Asked in rising order, it reads the text once in all. */
export function locator(text: string): (offset: number) => Position {
  let line = 1;
  let lineStart = 0;
  let lineEnd = text.indexOf('\n');
  return (offset) => {
    while (offset < lineStart) {
      lineEnd = lineStart - 1;
      lineStart = lineEnd === 0 ? 0 : text.lastIndexOf('\n', lineEnd - 1) + 1;
      line--;
    }
    while (lineEnd >= 0 && lineEnd < offset) {
      lineStart = lineEnd + 1;
      lineEnd = text.indexOf('\n', lineStart);
      line++;
    }
    return { line, column: offset - lineStart + 1 };
  };
}

/** PostgreSQL's error positions count code points, here from 0. */
export function offsetOfCodePoint(text: string, count: number): number {
  let offset = 0;
  for (let seen = 0; seen < count && offset < text.length; seen++)
    offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  return offset;
}
