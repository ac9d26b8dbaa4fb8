import type { Parser } from '../../text/index.js';
import type { Change, ParsedStatement } from '../model/index.js';

/** Turns the statements of one text into changes. Offsets are in that text. */
export interface StatementReader {
  parser: Parser;
  /** `sql` stands at `start`, and may have been altered so long as everything kept its place. */
  read(sql: string, start: number): ParsedStatement;
  /** For SQL that has no place in the text. */
  changesIn(sql: string): Change[];
  place(start: number, end: number, changes: Change[]): ParsedStatement;
}
