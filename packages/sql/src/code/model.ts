// SQL and PL/pgSQL cut down to what decides who reaches a row. It is plain data, and is cached by the hash of its text.

export type Expr =
  | { value: string | number | boolean | null }
  /** A column, a variable or a field of one. `$1` is an argument, and a last part of `*` is every column. */
  | { path: string[] }
  | { call: string; schema?: string; args: Expr[]; names?: (string | null)[] }
  /** An operator, or a construct under a name of its own: `and`, `is null`, `coalesce`, `case`, `array`, `any`. */
  | { op: string; args: Expr[] }
  | { query: Query; as: 'exists' | 'value' | 'array' };

export interface Source {
  alias: string;
  table?: string;
  schema?: string;
  query?: Query;
  call?: Expr;
  /** On the outer side of a join, so it does not limit the rows. */
  optional?: boolean;
  /** By USING or NATURAL, which add no condition to `where`. */
  joined?: boolean;
}

export interface Select {
  with?: [name: string, query: Query][];
  /** For a write, its target comes first. */
  from: Source[];
  /** All must hold: WHERE, HAVING and the conditions of inner joins. */
  where: Expr[];
  outputs: [name: string, value: Expr][];
  /** It gives one row even when none matches. */
  aggregates?: boolean;
  /** It groups, limits or merges rows, so a view of it cannot be written through. */
  reshapes?: boolean;
  write?: 'insert' | 'update' | 'delete';
  /** What an INSERT adds. */
  rows?: Query;
  /** The columns that an INSERT names. */
  columns?: string[];
  /** What an UPDATE sets. */
  sets?: [column: string, value: Expr][];
}

export type Query = Select | { union: Query[]; with?: Select['with'] };

export type Instruction =
  | { run: 'query'; query: Query; into?: string[]; strict?: boolean }
  | { run: 'assign'; variable: string; value: Expr }
  | { run: 'if'; branches: [condition: Expr, body: Instruction[]][] }
  | { run: 'loop'; into: string[]; query?: Query; body: Instruction[] }
  /** `next` is RETURN NEXT and RETURN QUERY, after which the function goes on. */
  | { run: 'return'; value?: Expr; next?: boolean }
  | { run: 'raise' }
  /** EXIT or CONTINUE: the rest of the loop's body is passed over. */
  | { run: 'leave' }
  | { run: 'execute'; sql: Expr; into?: string[]; using?: Expr[] }
  | { run: 'block'; body: Instruction[]; handlers?: Instruction[][] };
