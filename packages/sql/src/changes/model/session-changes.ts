import type { Expr, Query } from '../../code/index.js';
import type { LOCK_MODES } from '../lock-modes.js';
import type { Program } from './change.js';
import type { Expression, Name, Uses } from './expression.js';

/** One write to a table. A statement gives one for each, those in its WITH clause first. */
export interface DataChange {
  kind: 'data';
  verb: 'insert' | 'update' | 'delete' | 'merge' | 'copy';
  table: Name;
  alias?: string;
  only?: boolean;
  /** The columns inserted or assigned, as written, repeats included. */
  columns?: string[];
  /** It has a WHERE that is not a constant true. */
  filtered?: boolean;
  where?: Expression;
  /** UPDATE … FROM or DELETE … USING. */
  joined?: boolean;
  /** A LIMIT in the statement bounds the rows that it picks. */
  limited?: boolean;
  /** The number of rows after VALUES. Absent when they come from a query. */
  rowCount?: number;
  onConflict?: 'nothing' | 'update';
  /** What MERGE may do. */
  mergeActions?: ('insert' | 'update' | 'delete')[];
  /** The other relations that it reads, the functions that it calls and its string constants. Spans mean nothing. */
  uses: Pick<Uses, 'relations' | 'calls' | 'literals'>;
  /** Only for a table named `buckets`: what is written, so that Storage's buckets can be followed. */
  rows?: { source?: Query; set?: [column: string, value: Expr][]; where?: Expr };
}

export type LockMode = (typeof LOCK_MODES)[number];

/** Statements that do not define objects. */
export type SessionChange =
  | {
      kind: 'transaction';
      action: 'begin' | 'commit' | 'rollback' | 'savepoint' | 'release' | 'rollbackTo' | 'prepare';
      savepoint?: string;
      chain?: boolean;
    }
  /** SET, RESET and `set_config`. `name` is lower case: `role`, `timezone`, `all`. No `value` is a reset. */
  | { kind: 'set'; name: string; value?: string; local?: boolean }
  /** ALTER SYSTEM, ALTER DATABASE … SET and ALTER ROLE … SET. */
  | { kind: 'configure'; scope: 'system' | 'database' | 'role'; target?: string; name: string; value?: string }
  | DataChange
  /** SELECT or CALL. `query` is there when it may call a function of the project's. */
  | { kind: 'select'; uses: DataChange['uses']; isCall?: boolean; locksRows?: boolean; query?: Query }
  | { kind: 'truncate'; tables: (Name & { only?: boolean })[]; cascade?: boolean; restartIdentity?: boolean }
  | { kind: 'lock'; tables: Name[]; mode: LockMode; nowait?: boolean }
  | {
      kind: 'reindex';
      target: 'index' | 'table' | 'schema' | 'database' | 'system';
      name?: Name;
      concurrently?: boolean;
    }
  /** No tables means all of them. */
  | { kind: 'vacuum'; tables: Name[]; full?: boolean; analyzeOnly?: boolean }
  | { kind: 'cluster'; table?: Name; index?: string }
  | { kind: 'refresh'; view: Name; concurrently?: boolean; withNoData?: boolean }
  /** A DO block. The changes that it makes follow it, one by one. With a `body`, its offsets count in that. */
  | { kind: 'do'; program: Program; body?: string }
  /** SQL that cannot be followed. `words` are the names in it, from which the objects it may touch are guessed. */
  | { kind: 'opaque'; reason: string; words: string[] }
  /** `line` and `column` are those of the error itself. With `isOverLimit`, it may be valid but was not read. */
  | { kind: 'syntaxError'; message: string; line: number; column: number; words: string[]; isOverLimit?: boolean }
  /** A statement with no effect on the schema, by the parser's name for it: `NotifyStmt`. */
  | { kind: 'other'; statement: string; noTransaction?: boolean };
