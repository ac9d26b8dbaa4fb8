import type { Table } from '@sbtools/schema';
import { and, FALSE, type Formula, not, or, spend, TRUE, unless } from '../logic/formula.js';
import { isData, type Scalar, type Variable } from '../logic/term.js';

export interface Constant {
  kind: 'constant';
  value: Scalar;
  /** It is `current_user`, which also names the caller. */
  isRole?: boolean;
  /** It is what every user gets, which no table of permissions lists. */
  isOrdinary?: boolean;
}

export interface Item {
  when: Formula;
  value: Value;
}

export interface Row {
  columns: readonly string[];
  /** It may have other columns too. */
  isOpen?: boolean;
  get(column: string): Value;
  /** By position, for a query's result, in which names may repeat. */
  values?: readonly Value[];
  /** For a table's row: what handing over all of it reads. */
  reads?: readonly Read[];
  table?: Table;
}

export type Term =
  | Constant
  | Variable
  /** An array, or with `isSet` the rows of a function. */
  | { kind: 'list'; items: Item[]; isSet?: boolean }
  /** A row, or a JSON object. */
  | { kind: 'record'; row: Row }
  | { kind: 'claims' };

/** Someone else's data, read with rights that are not the caller's. `*` is every column, and `''` just a figure. */
export interface Read {
  table: Table;
  column: string;
  when: Formula;
}

export interface Case {
  when: Formula;
  term: Term;
}

/** What an expression comes to. The cases exclude each other. */
export interface Value {
  cases: readonly Case[];
  /** What it was made from. A comparison drops these, since a yes or no hands over no row. */
  reads: readonly Read[];
}

/** A condition in SQL's three-valued logic. Where neither holds it is NULL. */
export interface Truth {
  yes: Formula;
  no: Formula;
}

export const NO_READS: readonly Read[] = [];

export const single = (term: Term, reads = NO_READS): Value => ({ cases: [{ when: TRUE, term }], reads });
export const constant = (value: Scalar): Value => single({ kind: 'constant', value });
export const recordOf = (row: Row): Value => single({ kind: 'record', row });
export const listOf = (items: Item[], isSet = false): Value => single({ kind: 'list', items, isSet });

export const NULL = constant(null);
const [YES, NO] = [constant(true), constant(false)];

export const twoValued = (yes: Formula): Truth => ({ yes, no: not(yes) });
export const negate = ({ yes, no }: Truth): Truth => ({ yes: no, no: yes });

export const booleanOf = ({ yes, no }: Truth): Value =>
  choose([
    { when: yes, value: YES },
    { when: no, value: NO },
    { when: unless(not(yes), no), value: NULL },
  ]);

export const tupleOf = (columns: readonly string[], values: readonly Value[]): Row => ({
  columns,
  values,
  get: (column) => values[columns.indexOf(column)] ?? NULL,
});

export const valuesIn = (row: Row): readonly Value[] => row.values ?? row.columns.map((column) => row.get(column));

/** A row whose columns are worked out when they are first read. */
export function lazyRow(shape: Omit<Row, 'get' | 'values'>, compute: (column: string) => Value): Row {
  const known = new Map<string, Value>();
  const get = (column: string): Value => {
    const value = known.get(column) ?? compute(column);
    known.set(column, value);
    return value;
  };
  return { columns: shape.columns, isOpen: shape.isOpen, reads: shape.reads, table: shape.table, get };
}

export function constantIn({ cases }: Value): Scalar | undefined {
  const term = cases.length === 1 ? cases[0]?.term : undefined;
  return term?.kind === 'constant' ? term.value : undefined;
}

export function mergeReads(known: readonly Read[], more: readonly Read[], when = TRUE): readonly Read[] {
  if (more.length === 0 || when === FALSE) return known;
  if (known.length === 0 && when === TRUE) return more;
  const merged = [...known];
  for (const read of more) {
    const at = merged.findIndex(({ table, column }) => table === read.table && column === read.column);
    const condition = or(merged[at]?.when ?? FALSE, and(read.when, when));
    if (condition !== FALSE) merged[at < 0 ? merged.length : at] = { ...read, when: condition };
  }
  return merged;
}

export const withReads = (value: Value, reads: readonly Read[]): Value =>
  reads.length === 0 ? value : { cases: value.cases, reads: mergeReads(value.reads, reads) };

/** All that handing over the value would give away, its fields and elements included. */
export function readsIn(value: Value): readonly Read[] {
  let { reads } = value;
  for (const { when, term } of value.cases) {
    if (term.kind === 'list')
      for (const item of term.items) reads = mergeReads(reads, readsIn(item.value), and(when, item.when));
    else if (term.kind === 'record')
      for (const more of term.row.reads ? [term.row.reads] : valuesIn(term.row).map(readsIn))
        reads = mergeReads(reads, more, when);
  }
  return reads;
}

/** Past this many cases, values that are not ids are told apart only by where they come from. */
const MAX_EXACT_CASES = 8;

function isAlike(left: Term, right: Term, isCrowded: boolean): boolean {
  if (left.kind === 'constant' && right.kind === 'constant') return left.value === right.value;
  if (left === right || left.kind !== 'variable' || right.kind !== 'variable') return left === right;
  // Figures and dates that are computed from stored data decide nothing about access.
  const isComputed = (each: Variable): boolean =>
    isData(each) && (each.parent !== undefined || each.table === undefined) && each.size === undefined;
  return (
    (isComputed(left) && isComputed(right)) ||
    (isCrowded && left.provenance === right.provenance && left.side === right.side)
  );
}

/** One of several values, whose conditions exclude each other. */
export function choose(options: readonly Item[]): Value {
  const cases: Case[] = [];
  let reads = NO_READS;
  for (const { when, value } of options) {
    if (when === TRUE) return value;
    if (when === FALSE) continue;
    spend();
    reads = mergeReads(reads, value.reads, when);
    for (const each of value.cases) {
      const condition = and(when, each.when);
      if (condition === FALSE) continue;
      const alike = cases.find(({ term }) => isAlike(term, each.term, cases.length >= MAX_EXACT_CASES));
      if (alike) alike.when = or(alike.when, condition);
      else cases.push({ when: condition, term: each.term });
    }
  }
  return cases.length > 0 ? { cases, reads } : NULL;
}

export const ifElse = (when: Formula, value: Value, otherwise: Value): Value =>
  value === otherwise
    ? value
    : choose([
        { when, value },
        { when: not(when), value: otherwise },
      ]);

/** The first of the items that is there, or else NULL. */
export function firstOf(items: readonly Item[]): Value {
  let taken = FALSE;
  const options = items.map(({ when, value }) => {
    const isFirst = unless(when, taken);
    taken = or(taken, when);
    return { when: isFirst, value };
  });
  return choose([...options, { when: not(taken), value: NULL }]);
}

export const mapCases = (value: Value, map: (term: Term) => Value): Value =>
  withReads(choose(value.cases.map(({ when, term }) => ({ when, value: map(term) }))), value.reads);

const objectIds = new WeakMap<object, number>();
let lastObjectId = 0;

export function idOf(object: object): number {
  if (!objectIds.has(object)) objectIds.set(object, ++lastObjectId);
  return objectIds.get(object) as number;
}

export function keyOfTerm(term: Term): string {
  if (term.kind === 'constant') return JSON.stringify(term.value);
  if (term.kind === 'variable') return `v${term.id}`;
  if (term.kind === 'list') return `[${term.items.map(({ when, value }) => `${when.id}:${keyOfValue(value)}`)}]`;
  return term.kind === 'record' ? `r${idOf(term.row)}` : 'claims';
}

/** Equal for values that evaluate alike. */
export const keyOfValue = ({ cases }: Value): string =>
  cases.map(({ when, term }) => `${when.id}=${keyOfTerm(term)}`).join('|');
