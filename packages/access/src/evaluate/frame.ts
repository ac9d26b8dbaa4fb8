import type { Command } from '@sbtools/schema/access';
import type { QueryResult } from './queries.js';
import type { Row, Value } from './value.js';

/** Other people's rows being read or written with a definer's or a view owner's rights. */
export interface Touch {
  table: string;
  command: Command;
}

/** A value of the caller's choosing being put into their own row, with rights that are not theirs and no check. */
export interface OwnWrite extends Touch {
  column: string;
  isTenant?: boolean;
}

export interface Variable {
  value: Value;
  /** A record's fields, where they are known. */
  fields?: ReadonlyMap<string, Value | undefined>;
  /** What its value was read from. */
  reads: readonly Touch[];
}

/** What happened while something was evaluated. */
export interface Log {
  reads: readonly Touch[];
  writes: readonly Touch[];
  ownWrites?: OwnWrite[];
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

// Logs and frames are made very often, and code that reads them is quickest when all have the same fields.

const NO_TOUCHES: readonly Touch[] = [];

export const emptyLog = (isDoubtful = false): Log => ({
  reads: NO_TOUCHES,
  writes: NO_TOUCHES,
  ownWrites: undefined,
  isDoubtful,
  dynamic: undefined,
  fault: undefined,
});

export const copyOfLog = ({ reads, writes, ownWrites, isDoubtful, dynamic, fault }: Log): Log => ({
  reads,
  writes,
  ownWrites,
  isDoubtful,
  dynamic,
  fault,
});

/** The same place with another log, and perhaps other names in sight. */
export const within = (outer: Frame, log: Log, scopes = outer.scopes, variables = outer.variables): Frame => ({
  user: outer.user,
  invoker: outer.invoker,
  searchPath: outer.searchPath,
  looksUpNames: outer.looksUpNames,
  routineName: outer.routineName,
  refusesAmbiguity: outer.refusesAmbiguity,
  scopes,
  variables,
  log,
});

export const topFrame = (user: string, rows: Row[] = []): Frame => ({
  user,
  searchPath: ['public'],
  scopes: [{ rows, withQueries: new Map() }],
  variables: new Map(),
  log: emptyLog(),
});

/** Neither list is changed, and the first has no repeats. */
export function merged(known: readonly Touch[], more: readonly Touch[]): readonly Touch[] {
  if (more.length === 0 || more === known) return known;
  let all = known;
  for (const touch of more)
    if (!all.some(({ command, table }) => table === touch.table && command === touch.command)) all = [...all, touch];
  return all;
}

/** Adds what was done in `inner` to `outer`. Reads count only if their values were used. */
export function absorb(outer: Log, inner: Log, usesReads: boolean): void {
  if (usesReads) outer.reads = merged(outer.reads, inner.reads);
  outer.writes = merged(outer.writes, inner.writes);
  if (inner.ownWrites) outer.ownWrites = [...new Set([...(outer.ownWrites ?? []), ...inner.ownWrites])];
  outer.isDoubtful ||= inner.isDoubtful;
  outer.fault ??= inner.fault;
  outer.dynamic = outer.dynamic || (inner.dynamic ?? outer.dynamic);
}
