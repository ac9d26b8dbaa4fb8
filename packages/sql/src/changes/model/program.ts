import type { ParsedStatement } from './change.js';
import type { Name, TypeText } from './expression.js';

/** An expression, cut down to what can be worked out from constants, variables and the catalog. */
export type Term =
  | { value: string | number | boolean | null }
  /** A variable, a field of one, or a column. */
  | { path: string[] }
  /** An operator, or a construct under a name of its own: `and`, `is null`, `array`, `case`. */
  | { operator: string; operands: Term[] }
  | {
      call: Name;
      operands: Term[];
      names?: (string | null)[];
      variadic?: boolean;
      orderBy?: Ordering[];
      distinct?: boolean;
    }
  | { cast: TypeText; operand: Term }
  | { subquery: Query; as: 'exists' | 'value' | 'array' }
  | { unknown: true };

export interface Ordering {
  by: Term;
  descending?: boolean;
}

export interface QuerySource {
  alias: string;
  relation?: Name;
  query?: Query;
  call?: Term;
  columnNames?: string[];
  on?: Term;
  leftJoin?: boolean;
}

export interface Select {
  with?: [name: string, query: Query, columnNames?: string[]][];
  outputs: { name: string; term: Term }[];
  from: QuerySource[];
  where?: Term;
  groupBy?: Term[];
  having?: Term;
  distinct?: boolean;
  orderBy?: Ordering[];
  limit?: Term;
}

export type Query = Select | { values: Term[][] } | { union: Query[]; distinct?: boolean } | { unknown: true };

/** A statement of PL/pgSQL. */
export type Instruction =
  | { run: 'sql'; statement: ParsedStatement; into?: string[]; query?: Query }
  /** `statement` gives its place and what it does as far as constants tell, and `words` the names in its text. */
  | { run: 'execute'; statement: ParsedStatement; sql: Term; into?: string[]; words: string[] }
  | { run: 'assign'; variable: string; value: Term }
  | { run: 'if'; branches: { condition: Term; body: Instruction[] }[] }
  /** FOR and FOREACH. Any other loop has unknown rows. */
  | { run: 'loop'; label?: string; variables: string[]; rows: Query; body: Instruction[] }
  | { run: 'leave'; how: 'exit' | 'continue' | 'return'; label?: string; when?: Term }
  /** RAISE at the level of an exception. */
  | { run: 'raise'; condition: string }
  | { run: 'block'; program: Program };

/** A block of PL/pgSQL, or the body of an SQL function. */
export interface Program {
  label?: string;
  variables: [name: string, initial: Term, type?: TypeText][];
  body: Instruction[];
  /** Conditions are names such as `duplicate_object` or `others`, or SQLSTATEs. */
  handlers?: { conditions: string[]; body: Instruction[] }[];
}
