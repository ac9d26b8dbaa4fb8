import type { Command } from '@sbtools/schema/access/index';
import type { QueryResult } from './queries.js';
import type { Row, Value } from './value.js';

/** Other people's rows being read or written with a definer's or a view owner's rights. */
export interface Touch {
  table: string;
  command: Command;
}

export interface Variable {
  value: Value;
  /** A record's fields, where they are known. */
  fields?: ReadonlyMap<string, Value | undefined>;
  /** What its value was read from. */
  reads: Touch[];
}

/** What happened while something was evaluated. */
export interface Log {
  reads: Touch[];
  writes: Touch[];
  /** A function was called that may raise on a check that is not understood. */
  isDoubtful?: boolean;
  /** Dynamic SQL ran that the caller steers: the name of an argument pasted into it, or empty. */
  dynamic?: string;
  /** Why a statement that was reached fails on the schema that the migrations build. */
  fault?: string;
}

/** Where an expression stands. */
export interface Frame {
  /** The role whose rights apply. */
  user: string;
  /** Inside a view, the role that queries it. Functions and `security_invoker` views go by that one. */
  invoker?: string;
  searchPath: string[];
  /** Names are looked up as it runs, which needs the use of their schemas. Those of views and policies are bound. */
  looksUpNames?: boolean;
  /** The FROM clauses around it, innermost first. */
  scopes: Scope[];
  variables: ReadonlyMap<string, Variable>;
  /** The name that can qualify an argument. */
  routineName?: string;
  /** PL/pgSQL refuses a name that is both a column and a variable, where SQL takes the column. */
  refusesAmbiguity?: boolean;
  log: Log;
}

export interface Scope {
  rows: Row[];
  /** Each is evaluated once, when it is first read. */
  withQueries: ReadonlyMap<string, () => { result: QueryResult; log: Log }>;
  /** Something inside it refers to a row or an argument from outside. */
  isCorrelated?: boolean;
}

export const emptyLog = (): Log => ({ reads: [], writes: [] });

export const topFrame = (user: string, rows: Row[] = []): Frame => ({
  user,
  searchPath: ['public'],
  scopes: [{ rows, withQueries: new Map() }],
  variables: new Map(),
  log: emptyLog(),
});

export const distinct = (touches: readonly Touch[]): Touch[] => [
  ...new Map(touches.map((touch) => [`${touch.command} ${touch.table}`, touch])).values(),
];

/** Adds what was done in `inner` to `outer`. Reads count only if their values were used. */
export function absorb(outer: Log, inner: Log, usesReads: boolean): void {
  if (usesReads && inner.reads.length > 0) outer.reads = distinct([...outer.reads, ...inner.reads]);
  if (inner.writes.length > 0) outer.writes = distinct([...outer.writes, ...inner.writes]);
  outer.isDoubtful ||= inner.isDoubtful;
  outer.fault ??= inner.fault;
  outer.dynamic = outer.dynamic || (inner.dynamic ?? outer.dynamic);
}
