import { callsAggregate, type Expr, type Query, type Select, type Union } from '../../code/index.js';
import { aggregate } from './aggregates.js';
import { type Context, evaluate } from './evaluate.js';
import { currentRows, joinAll } from './joins.js';
import { filtered, keyOf, type QueryResult, resultOf, setOf, sorted, UNKNOWN_RESULT } from './rows.js';
import { isUnknown, type Value } from './values.js';

/** Runs a query over constants and the catalog. The rows of the user's own tables are unknown. */
export function runQuery(query: Query, outer: Context): QueryResult {
  if (query.recursive || 'write' in query) return UNKNOWN_RESULT;
  let start: Context = { ...outer, aggregate: undefined, maybe: false };
  for (const [name, body, columnNames] of query.with ?? []) {
    const { rows, exact } = runQuery(body, start);
    const result = { exact, rows: rows.map((row) => ({ ...row, names: columnNames ?? row.names })) };
    start = { ...start, withQueries: new Map(start.withQueries).set(name, result) };
  }
  const rows = 'union' in query ? union(query, { ...start, maybe: outer.maybe }) : select(query, start, outer);
  return limited(resultOf(query.distinct ? distinct(rows) : rows), query, outer);
}

/** Where LIMIT or OFFSET cannot be applied, any of the rows may be the ones that it leaves out. */
function limited(result: QueryResult, query: Query, context: Context): QueryResult {
  if (!query.limit && !query.offset) return result;
  const [limit, offset] = [query.limit, query.offset].map((each) => (each ? evaluate(each, context) : null));
  const [from, count] = [offset ?? 0, limit ?? Infinity];
  const isOrderKnown = !('union' in query && query.orderBy);
  if (typeof from === 'number' && typeof count === 'number') {
    if (result.exact && isOrderKnown) return resultOf(result.rows.slice(from, from + count));
    if (from === 0 && count > 0 && !result.exact) return result;
  }
  return resultOf(result.rows.map((row) => ({ ...row, maybe: true })));
}

function union({ union: parts, intersect, except }: Union, context: Context): QueryResult['rows'] {
  const all = parts.flatMap((each) => runQuery(each, context).rows);
  const rows = all.map((row) => ({ ...row, names: all[0]?.names ?? [] }));
  const filter = intersect ?? except;
  if (!filter) return rows;
  const others = runQuery(filter, context);
  const isKnown = others.exact && [...rows, ...others.rows].every(({ values }) => !values.some(isUnknown));
  const keys = new Set(others.rows.map(({ values }) => keyOf(values)));
  return isKnown
    ? rows.filter(({ values }) => keys.has(keyOf(values)) === (filter === intersect))
    : rows.map((row) => ({ ...row, maybe: true }));
}

const distinct = (rows: QueryResult['rows']): QueryResult['rows'] => [
  ...new Map(rows.map((row) => [`${row.maybe}${keyOf(row.values)}`, row])).values(),
];

function select(query: Select, start: Context, outer: Context): QueryResult['rows'] {
  const [where, having] = [query.where.filter((each) => !callsAggregate(each)), query.where.filter(callsAggregate)];
  const joined = joinAll(query.from, where, start);
  if (!joined) return UNKNOWN_RESULT.rows;
  let contexts = filtered(joined, where);
  // A position or an output's name stands for that output.
  const resolved = (key: Expr): Expr =>
    ('value' in key
      ? query.outputs[Number(key.value) - 1]
      : query.outputs.find(([name]) => 'path' in key && `${key.path}` === name))?.[1] ?? key;
  if (query.groupBy || query.aggregates || having.length > 0)
    contexts = filtered(grouped(contexts, query.groupBy?.map(resolved), start), having);
  contexts = sorted(
    contexts,
    query.orderBy?.map((key) => ({ ...key, by: resolved(key.by) })),
  );
  if (query.distinctOn) contexts = grouped(contexts, query.distinctOn.map(resolved), start);
  return contexts.flatMap((context) => project(query, context, outer));
}

function grouped(contexts: Context[], keys: readonly Expr[] | undefined, start: Context): Context[] {
  const exact = contexts.every(({ maybe }) => !maybe);
  const aggregating =
    (members: Context[]): Context['aggregate'] =>
    (call) =>
      aggregate(call, exact ? members : undefined);
  if (!keys) return [{ ...start, aggregate: aggregating(contexts) }];
  const groups = new Map<string, Context[]>();
  for (const context of contexts) {
    const key = keyOf(keys.map((each) => evaluate(each, context)));
    groups.set(key, [...(groups.get(key) ?? []), context]);
  }
  return [...groups.values()].map((members) => ({ ...start, ...members[0], aggregate: aggregating(members) }));
}

function project({ outputs, from }: Select, context: Context, outer: Context): QueryResult['rows'] {
  const { maybe } = context;
  const calling = { ...context, maybe: maybe || outer.maybe };
  const [only] = outputs;
  const produced = only && outputs.length === 1 && setOf(only[1], calling);
  if (produced)
    return produced.rows.map((row) => ({ names: [only[0]], values: row.values, maybe: maybe || row.maybe }));
  const cells = outputs.flatMap(([name, value]): [string, Value][] => {
    if (name !== '*' || !('path' in value)) return [[name, evaluate(value, calling)]];
    const qualifier = value.path.at(-2);
    return currentRows(context, from.length)
      .filter(({ alias }) => alias === (qualifier ?? alias))
      .flatMap(({ row }) => [...row.values]);
  });
  return [{ names: cells.map(([name]) => name), values: cells.map(([, value]) => value), maybe }];
}
