/** A name as it was written. Without `schema`, the search path decides. */
export interface Name {
  schema?: string;
  name: string;
}

/**
 * A type as it was written, in the spelling of `typeName`: `integer`, `varchar(40)`, `mood[]`, `public."Mood"`.
 * `Catalog.resolveType` adds the schema.
 */
export type TypeText = string;

/** Where a name stands in an expression's text, so that a rename can be carried into it. */
export interface Span {
  at: number;
  end: number;
}

export interface CallUse extends Name, Span {
  argumentCount: number;
  /** By position, when any is known. */
  argumentTypes?: (TypeSource | null)[];
}

export interface RelationUse extends Name, Span {
  /** It has an alias, so its own name qualifies no column. */
  aliased?: boolean;
  /** It is named by a string, as in `nextval('s')` or `'t'::regclass`. */
  inString?: boolean;
}

export interface ColumnUse extends Span {
  /** `*` for every column. */
  name: string;
  qualifier?: Name & Span;
  /** An index into `scopes`. Absent outside any subquery. */
  scope?: number;
  /** It stands alone in a select list, and so names the output column. */
  namesOutput?: boolean;
}

/** `(value).name`, a field of a row value. `*` is every field. */
export interface FieldUse {
  of: TypeSource;
  name: string;
}

export interface TypeUse extends Span {
  type: TypeText;
}

/** A short string constant that is cast to `type`, or is assigned to or compared with `column`. */
export interface LiteralUse {
  value: string;
  type?: TypeText;
  column?: string;
}

/** Where a value's type comes from. Numbers are indexes into the lists of the same `Uses`. */
export type TypeSource =
  | { type: TypeText }
  | { column: number }
  | { call: number }
  | { scope: number }
  | { field: number }
  | { arrayOf: TypeSource }
  /** The common type of several values, as in CASE. */
  | { common: TypeSource[] }
  | { operator: string; operands: (TypeSource | null)[] };

/** An entry of a FROM clause: a relation, a subquery or a function. */
export interface RowSource {
  alias: string;
  relation?: number;
  scope?: number;
  call?: number;
  columnNames?: string[];
  /** The columns of JOIN … USING that join it to the sources before it. */
  using?: string[];
}

/** One SELECT. An output named `*` stands for the columns that its `from.column` covers. */
export interface Scope {
  parent?: number;
  sources: RowSource[];
  outputs: { name: string; from?: TypeSource }[];
}

/** What some SQL refers to. An empty list is absent. */
export interface Uses {
  calls?: CallUse[];
  /** Tables, views and sequences, without the names of WITH queries. */
  relations?: RelationUse[];
  columns?: ColumnUse[];
  /** The targets of casts, without those written with SQL's own keywords. */
  types?: TypeUse[];
  fields?: FieldUse[];
  literals?: LiteralUse[];
  /** For a query, the first is the query itself. */
  scopes?: Scope[];
}

/** An expression or a query, as its text and the facts that are asked of it. */
export interface Expression extends Uses {
  text: string;
  /** It is, under any casts, NULL, another constant or a bare column. */
  shape?: 'null' | 'constant' | 'column';
  /** The casts around a `shape`, innermost first. */
  casts?: TypeText[];
}
