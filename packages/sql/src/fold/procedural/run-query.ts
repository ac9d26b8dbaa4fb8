import type { Ordering, Query, Select, Term } from '../../changes/model/index.js';
import { hasAggregate } from './aggregates.js';
import { type Context, evaluate } from './evaluate.js';
import { joinAll } from './joins.js';
import { arrayOf, compare, Fields, isUnknown, Oid, textOf, truthOf, type Value } from './values.js';

export interface QueryResult {
  /** A row is `maybe` when it is not known to be there. One such row can stand for any number. */
  rows: { names: string[]; values: Value[]; maybe?: boolean }[];
  exact: boolean;
}

export const UNKNOWN_RESULT: QueryResult = { rows: [{ names: [], values: [], maybe: true }], exact: false };
const MAX_SERIES = 2000;

const resultOf = (rows: QueryResult['rows']): QueryResult => ({ rows, exact: rows.every(({ maybe }) => !maybe) });

export const rowFields = ({ names, values }: QueryResult['rows'][number], renamed: readonly string[] = []): Fields =>
  new Fields(new Map(values.map((value, position) => [renamed[position] ?? names[position] ?? '', value])));

/** Runs a query over constants and the catalog. The rows of the user's own tables are unknown. */
export function runQuery(query: Query, context: Context): QueryResult {
  if ('unknown' in query) return UNKNOWN_RESULT;
  if ('values' in query) {
    return resultOf(
      query.values.map((row) => ({
        names: row.map((_, at) => `column${at + 1}`),
        values: row.map((term) => evaluate(term, context)),
      })),
    );
  }
  if ('outputs' in query) return select(query, context);
  const rows = query.union.flatMap((each) => runQuery(each, context).rows);
  const named = rows.map((row) => ({ ...row, names: rows[0]?.names ?? [] }));
  return resultOf(query.distinct ? distinct(named) : named);
}

export const keyOf = (values: readonly Value[]): string =>
  values.map((value) => (value instanceof Oid ? value.id : textOf(value))).join('\0');

const distinct = (rows: QueryResult['rows']): QueryResult['rows'] => [
  ...new Map(rows.map((row) => [`${row.maybe}${keyOf(row.values)}`, row])).values(),
];

function select(query: Select, outer: Context): QueryResult {
  let start: Context = { ...outer, group: undefined, maybe: false };
  for (const [name, body, columnNames] of query.with ?? []) {
    const { rows, exact } = runQuery(body, start);
    const result = { exact, rows: rows.map((row) => ({ ...row, names: columnNames ?? row.names })) };
    start = { ...start, withQueries: new Map(start.withQueries).set(name, result) };
  }
  const joined = joinAll(query, start);
  if (!joined) return UNKNOWN_RESULT;
  let contexts = filtered(joined, query.where);
  if (query.groupBy || query.outputs.some(({ term }) => hasAggregate(term))) {
    contexts = filtered(grouped(contexts, query.groupBy, start), query.having);
  }
  const aliased = ({ by, descending }: Ordering): Ordering => {
    const output =
      'value' in by
        ? query.outputs[Number(by.value) - 1]
        : query.outputs.find(({ name }) => 'path' in by && `${by.path}` === name);
    return { by: output?.term ?? by, descending };
  };
  const all = sorted(contexts, query.orderBy?.map(aliased)).flatMap((context) => project(query, context, outer));
  const result = resultOf(query.distinct ? distinct(all) : all);
  const limit = query.limit && evaluate(query.limit, outer);
  return typeof limit === 'number' && result.exact ? resultOf(result.rows.slice(0, limit)) : result;
}

export function filtered(contexts: Context[], condition: Term | undefined): Context[] {
  if (!condition) return contexts;
  return contexts.flatMap((context) => {
    const truth = truthOf(evaluate(condition, context));
    return isUnknown(truth) ? [{ ...context, maybe: true }] : truth ? [context] : [];
  });
}

export function sorted(contexts: Context[], orderBy: readonly Ordering[] | undefined): Context[] {
  if (!orderBy) return contexts;
  const keyed = contexts.map((context) => ({
    context,
    keys: orderBy.map(({ by }) => evaluate(by, { ...context, calls: [] })),
  }));
  keyed.sort((left, right) => {
    const orders = orderBy.map(
      ({ descending }, at) =>
        (Number(compare(left.keys[at] ?? null, right.keys[at] ?? null)) || 0) * (descending ? -1 : 1),
    );
    return orders.find((order) => order !== 0) ?? 0;
  });
  return keyed.map(({ context }) => context);
}

function grouped(contexts: Context[], keys: readonly Term[] | undefined, start: Context): Context[] {
  const exact = contexts.every(({ maybe }) => !maybe);
  if (!keys) return [{ ...start, group: { members: contexts, exact } }];
  const groups = new Map<string, Context[]>();
  for (const context of contexts) {
    const key = keyOf(keys.map((term) => evaluate(term, context)));
    groups.set(key, [...(groups.get(key) ?? []), context]);
  }
  return [...groups.values()].map((members) => ({ ...start, ...members[0], group: { members, exact } }));
}

function project({ outputs, from }: Select, context: Context, outer: Context): QueryResult['rows'] {
  const { maybe } = context;
  const calling = { ...context, maybe: maybe || outer.maybe };
  const [only] = outputs;
  const produced = only && outputs.length === 1 && setOf(only.term, calling);
  if (produced)
    return produced.rows.map((row) => ({ names: [only.name], values: row.values, maybe: maybe || row.maybe }));
  const cells = outputs.flatMap(({ name, term }): [string, Value][] => {
    if (name !== '*') return [[name, evaluate(term, calling)]];
    const rows: Fields[] = [];
    for (let entry = context.rows; entry && rows.length < from.length; entry = entry.next) rows.unshift(entry.row);
    return rows.flatMap((row) => [...row.values]);
  });
  return [{ names: cells.map(([name]) => name), values: cells.map(([, value]) => value), maybe }];
}

/** The rows of a function that gives several. `slices` stands for FOREACH … SLICE. */
export function setOf(term: Term, context: Context): QueryResult | undefined {
  if (!('call' in term) || !/^(unnest|slices|generate_series|pg_event_trigger_ddl_commands)$/.test(term.call.name))
    return undefined;
  const { name } = term.call;
  const args = term.operands.map((operand) => evaluate(operand, context));
  if (name === 'generate_series') {
    const [first, last, step = 1] = args;
    if (typeof first !== 'number' || typeof last !== 'number' || typeof step !== 'number') return UNKNOWN_RESULT;
    const length = Math.max(0, Math.floor((last - first) / step) + 1);
    if (!(length <= MAX_SERIES)) return UNKNOWN_RESULT;
    return resultOf(Array.from({ length }, (_, at) => ({ names: [name], values: [first + at * step] })));
  }
  if (name === 'pg_event_trigger_ddl_commands') {
    const command = context.variable(name);
    return command instanceof Fields
      ? resultOf([{ names: [...command.values.keys()], values: [...command.values.values()] }])
      : UNKNOWN_RESULT;
  }
  const arrays = args.map((each) => arrayOf(name === 'unnest' && Array.isArray(each) ? each.flat() : each) ?? []);
  if (!arrays.every((each) => Array.isArray(each))) return UNKNOWN_RESULT;
  return resultOf(
    (arrays[0] ?? []).map((_, at) => ({ names: [name], values: arrays.map((each) => each[at] ?? null) })),
  );
}
