import type { Block } from '../../code/index.js';
import type { ObjectChange } from './object-changes.js';
import type { SessionChange } from './session-changes.js';
import type { TableChange } from './table-changes.js';

/** What a statement does, as plain data with names as they were written. A flag that is false is absent. */
export type Change = TableChange | ObjectChange | SessionChange;

export type ChangeOf<Kind extends Change['kind']> = Extract<Change, { kind: Kind }>;

export interface ParsedStatement {
  line: number;
  column: number;
  endLine: number;
  /** Offsets into the text that it was read from, without the semicolon. */
  start: number;
  end: number;
  changes: Change[];
}

/** A DO block or a function's body, with the changes of each statement in it. */
export type Program = Block<ParsedStatement>;

/** `-- sbt-ignore CODE: reason`, one for each code. */
export interface WaiverComment {
  code: string;
  reason: string;
  line: number;
}

export interface LongName {
  name: string;
  line: number;
  column: number;
}

export interface ParsedSql {
  /** In a large file, neighbouring INSERTs that differ only in their constants are listed once. */
  statements: ParsedStatement[];
  statementCount: number;
  waivers: WaiverComment[];
  longNames: LongName[];
}
