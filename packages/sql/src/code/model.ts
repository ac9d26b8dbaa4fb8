// The one form of SQL and PL/pgSQL code. The fold runs it on constants and the catalog, and the access analysis on
// abstract values. It is plain data, so it can be cached. A flag that is false is absent.

export type Expr = (Constant | Path | Call | Operation | Subquery) & {
  /** The casts applied to the result, innermost first. */
  casts?: string[];
};

export interface Constant {
  value: string | number | boolean | null;
  /** A number as it was written, where a JavaScript number prints differently: `1.50`. */
  text?: string;
}

/** A column, a variable or a field of one. `$1` is an argument, and a last part of `*` is every column. */
export interface Path {
  path: string[];
}

export interface Call {
  call: string;
  /** Absent for `pg_catalog`. */
  schema?: string;
  args: Expr[];
  /** By position, when any argument is passed by name. */
  names?: (string | null)[];
  variadic?: boolean;
  distinct?: boolean;
  orderBy?: Ordering[];
  filter?: Expr;
  /** For a window function: what it is partitioned and ordered by. */
  over?: Expr[];
}

/**
 * An operator, or one of these constructs:
 * - `and`, `or`, `not`, `is null`, `coalesce`, `nullif`, `array`, `row`
 * - `is same`: IS NOT DISTINCT FROM
 * - `any`: `= ANY` and IN, of a value and an array
 * - `case`: conditions and results in turn, and then the ELSE
 * - `other`: anything else, with the expressions found inside it
 *
 * `a <> b` is `not (a = b)`, BETWEEN is two comparisons, and `x IS TRUE` is `coalesce(x, false)`.
 */
export interface Operation {
  op: string;
  args: Expr[];
  /** The operator is applied to each element of the second operand. */
  quantifier?: 'any' | 'all';
  /** What was written, for `other` (`least`, `slice`, `default`) and for a `->` that is a `subscript` or a `field`. */
  construct?: string;
}

export interface Subquery {
  query: Query;
  as: 'exists' | 'value' | 'array';
}

export interface Ordering {
  by: Expr;
  descending?: boolean;
}

/** An entry of a FROM clause. With no `table`, `query` or `call`, its rows are unknown. */
export interface Source {
  alias: string;
  table?: string;
  schema?: string;
  query?: Query;
  call?: Expr;
  columnNames?: string[];
  /** WITH ORDINALITY. */
  ordinality?: boolean;
  /** On the nullable side of an outer join, so it does not limit the rows. */
  optional?: boolean;
  /** On either side of USING or NATURAL, which add no condition to `where`. */
  joined?: boolean;
  /** The columns of USING, on the last source of the join. Empty for NATURAL. */
  using?: string[];
  /** An outer join and its conditions, on the last source of the join. */
  outerJoin?: 'left' | 'right' | 'full';
  on?: Expr[];
}

export type WithQuery = [name: string, query: Query, columnNames?: string[]];

interface QueryClauses {
  with?: WithQuery[];
  recursive?: boolean;
  distinct?: boolean;
  orderBy?: Ordering[];
  limit?: Expr;
  offset?: Expr;
}

export interface Select extends QueryClauses {
  /** For a write, its target comes first. */
  from: Source[];
  /** All must hold: the conditions of inner joins, WHERE and HAVING. */
  where: Expr[];
  /** The select list, or RETURNING. */
  outputs: [name: string, value: Expr][];
  groupBy?: Expr[];
  distinctOn?: Expr[];
  /** It gives one row even when none matches. */
  aggregates?: boolean;
  /** It groups, limits or merges rows, so a view of it cannot be written through. */
  reshapes?: boolean;
  write?: 'insert' | 'update' | 'delete';
  /** What an INSERT adds. */
  rows?: Query;
  /** The columns that an INSERT names. */
  columns?: string[];
  /** ON CONFLICT. With no `columns` any key counts, and with no `sets` it is DO NOTHING. */
  conflict?: { columns?: string[]; sets?: Select['sets']; where?: Expr[] };
  /** What an UPDATE sets. */
  sets?: [column: string, value: Expr][];
}

/** UNION, and also several rows of VALUES, the actions of a MERGE and the tables of a TRUNCATE. */
export interface Union extends QueryClauses {
  union: Query[];
  /** Only the rows that this query gives too, or does not give, are kept. */
  intersect?: Query;
  except?: Query;
}

export type Query = Select | Union;

/**
 * A statement of PL/pgSQL. `Statement` is what the reader's caller makes of each piece of SQL: see `StatementReader`.
 * A target of `into` that is a field of a record has its full name, `new.id`.
 */
export type Instruction<Statement = unknown> =
  /** With `cursor` it is FETCH or MOVE, which may be at any row of the query. */
  | { run: 'query'; query: Query; into?: string[]; strict?: boolean; cursor?: boolean; statement?: Statement }
  /** SQL that is no query: DDL, SET, LOCK, COMMIT. */
  | { run: 'utility'; sql: string; statement?: Statement }
  /** With `forRows` it gives the rows of a loop, a cursor or RETURN QUERY, and so is a query. */
  | { run: 'execute'; sql: Expr; into?: string[]; using?: Expr[]; forRows?: boolean; statement?: Statement }
  | Assignment
  /** IF, CASE and ASSERT. An ELSE has the condition `true`. */
  | { run: 'if'; branches: [condition: Expr, body: Instruction<Statement>[]][] }
  /** FOREACH is a loop over `unnest`, and a range of numbers one over `generate_series`. */
  | { run: 'loop'; label?: string; into: string[]; query?: Query; while?: Expr; body: Instruction<Statement>[] }
  /** `next` is RETURN NEXT and RETURN QUERY, after which the function goes on. */
  | { run: 'return'; value?: Expr; next?: boolean }
  /** RAISE at the level of an exception. `condition` is a name such as `raise_exception`, or an SQLSTATE. */
  | { run: 'raise'; condition: string }
  /** EXIT, or with `continues` CONTINUE. */
  | { run: 'leave'; continues?: boolean; label?: string }
  | Block<Statement>;

export interface Assignment {
  run: 'assign';
  variable: string;
  /** Only this field of the record is set. A deeper part or an array's element is an `other` of the old value and the new. */
  field?: string;
  value: Expr;
  /** For a declaration: the variable's type, `record` for a row and `unknown` where it is copied from elsewhere. */
  declares?: string;
}

export interface Block<Statement = unknown> {
  run: 'block';
  label?: string;
  /** Its declarations come first. */
  body: Instruction<Statement>[];
  handlers?: Instruction<Statement>[][];
  /** For each handler, what it catches: names such as `others`, or SQLSTATEs. */
  conditions?: string[][];
}
