import type {
  Constraint,
  Dependency,
  Extension,
  Index,
  Namespace,
  Policy,
  Publication,
  Routine,
  Sequence,
  Table,
  Trigger,
  UserType,
  View,
} from '@sbtools/schema';
import type { Expression, Name, TypeText } from '../changes/index.js';
import type { Expr } from '../code/index.js';

/** A name, looked up through the search path if it has no schema, or an id. */
export type Lookup = Name | string;

/** An object by the id that it had at one point of a history. */
export interface Trail {
  id: string;
  since: number;
}

/** An index, or the constraint that an index of that name backs. */
export interface FoundIndex {
  relation: Table | View;
  index?: Index;
  constraint?: Constraint;
}

/**
 * The schema at one point of a history, the platform's objects included. Its objects never change: a change
 * replaces them, so one that you keep stays as it was.
 */
export interface Catalog {
  table(name: Lookup): Table | undefined;
  view(name: Lookup): View | undefined;
  sequence(name: Lookup): Sequence | undefined;
  index(name: Lookup): FoundIndex | undefined;
  /** Takes a name, an id or a type's text. An array gives its element's type. */
  type(name: Lookup): UserType | undefined;
  schema(name: string): Namespace | undefined;
  extension(name: string): Extension | undefined;
  /** The overloads of a name. None for PostgreSQL's and extensions' functions. */
  functions(name: Name): Routine[];
  /** One overload, by id or by its input types as they were written. */
  function(name: Lookup, args?: readonly TypeText[]): Routine | undefined;
  policies(tableId: string): Policy[];
  triggers(tableId: string): Trigger[];
  publications(): Publication[];
  /** Direct partitions and inheriting tables. */
  children(tableId: string): Table[];
  /** The foreign keys that point at a table. */
  referencing(tableId: string): { table: Table; constraint: Constraint }[];
  /** What is bound to an object, or to one column of it. A column that is bound has the kind `table`. */
  dependants(target: Dependency): Dependency[];
  /** The facts of a check's condition, or a column's default or generation, with the names that it was written with. */
  expressionOf(holder: object): Expression | undefined;
  /** A type as the graph spells it, with its schema. */
  resolveType(type: TypeText): string;
  /** The id that an object created under this name would get. */
  idFor(name: Name): string;
  /** Marks the object that has this id now, for a later catalog's `currentId`. */
  trail(id: string): Trail;
  /** Its id after the renames and moves since then. */
  currentId(trail: Trail): string;
  /** The session's time zone, where it is known. It decides whether `timestamp` to `timestamptz` rewrites a table. */
  readonly timeZone: string | undefined;
  /** The server's major version, if it is known. */
  readonly postgresVersion: number | undefined;
  /** Reads SQL that the catalog holds as text. Undefined when it does not parse, and in a catalog that no fold made. */
  parseExpression(sql: string): Expr | undefined;
  /** A setting of the session, such as `lock_timeout`, `timezone` or `role`, if the history has set it. */
  setting(name: string): string | undefined;
}
