import type { Ordering, Query, QuerySource, Select, Term } from '../../changes/model/index.js';
import { type Context, evaluate } from './evaluate.js';
import { INFORMATION_SCHEMA } from './information-schema.js';
import { PG_CATALOG } from './pg-catalog.js';
import {
  arrayOf,
  compare,
  Fields,
  fields,
  fromText,
  isUnknown,
  Oid,
  textOf,
  truthOf,
  UNKNOWN,
  type Value,
} from './values.js';
import type { Hints } from './view-support.js';

export interface QueryResult {
  /** A row is `maybe` when it is not known to be there. One such row can stand for any number. */
  rows: { names: string[]; values: Value[]; maybe?: boolean }[];
  exact: boolean;
}

const UNKNOWN_RESULT: QueryResult = { rows: [{ names: [], values: [], maybe: true }], exact: false };
const MAX_ROWS = 50_000;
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

const keyOf = (values: readonly Value[]): string =>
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
  let contexts = [start];
  for (const source of query.from) {
    contexts = contexts.flatMap((context) => join(source, query.where, context));
    if (contexts.length > MAX_ROWS) return UNKNOWN_RESULT;
  }
  contexts = filtered(contexts, query.where);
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

function filtered(contexts: Context[], condition: Term | undefined): Context[] {
  if (!condition) return contexts;
  return contexts.flatMap((context) => {
    const truth = truthOf(evaluate(condition, context));
    return isUnknown(truth) ? [{ ...context, maybe: true }] : truth ? [context] : [];
  });
}

function sorted(contexts: Context[], orderBy: readonly Ordering[] | undefined): Context[] {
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
function setOf(term: Term, context: Context): QueryResult | undefined {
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

function join(source: QuerySource, where: Term | undefined, context: Context): Context[] {
  const { alias, on, leftJoin } = source;
  const withRow = (row: Fields, maybe?: boolean): Context => ({
    ...context,
    rows: { alias, row, next: context.rows },
    maybe: context.maybe || maybe,
  });
  const rows = rowsOf(source, hintsFor(alias, leftJoin ? [on] : [on, where], context), context);
  const matches = filtered(
    rows.map(([row, maybe]) => withRow(row, maybe)),
    on,
  );
  return leftJoin && matches.length === 0 ? [withRow(new Fields(new NullRow()))] : matches;
}

/** The side of a left join that has no match. */
class NullRow extends Map<string, Value> {
  override get(): Value {
    return null;
  }
}

function rowsOf(
  { alias, relation, query, call, columnNames }: QuerySource,
  hints: Hints,
  context: Context,
): [Fields, maybe?: boolean][] {
  const withQuery = relation && relation.schema === undefined ? context.withQueries?.get(relation.name) : undefined;
  const views =
    relation?.schema === 'information_schema'
      ? INFORMATION_SCHEMA
      : (relation?.schema ?? 'pg_catalog') === 'pg_catalog'
        ? PG_CATALOG
        : undefined;
  const view = relation && !withQuery ? views?.get(relation.name) : undefined;
  if (view) {
    const rows = view(context.state, hints).map((row): [Fields] => [fields(row)]);
    const mayBeUnread = [...hints].some(
      ([column, value]) =>
        !/schema|nsp/.test(column) && typeof value === 'string' && context.state.doubts.mayHaveMade(value),
    );
    return mayBeUnread ? [...rows, [fields({}), true]] : rows;
  }
  const produced = call && (setOf(call, context) ?? (evaluate(call, context) && UNKNOWN_RESULT));
  const { rows } = withQuery ?? (query ? runQuery(query, context) : produced || UNKNOWN_RESULT);
  return rows.map((row) => [
    rowFields(row, columnNames ?? (call && row.values.length === 1 ? [alias] : [])),
    row.maybe,
  ]);
}

/** The equalities of the conditions that give a column of this source a known value. */
function hintsFor(alias: string, conditions: readonly (Term | undefined)[], context: Context): Hints {
  const hints = new Map<string, Value>();
  const collect = (term: Term | undefined): void => {
    if (!term || !('operator' in term)) return;
    if (term.operator === 'and') term.operands.forEach(collect);
    if (term.operator !== '=') return;
    for (const [column, other] of [term.operands, term.operands.toReversed()]) {
      if (!column || !other || !('path' in column) || (column.path.at(-2) ?? alias) !== alias || 'subquery' in other)
        continue;
      const value = evaluate(other, { ...context, calls: [] });
      const name = column.path.at(-1) ?? '';
      // A string that is compared with an oid column is not the object's bare name.
      if (value instanceof Oid || (typeof value === 'string' && !/id$/.test(name))) hints.set(name, value);
    }
  };
  conditions.forEach(collect);
  return hints;
}

const AGGREGATES = new Map<string, (values: Value[], separator: string) => Value>([
  ['count', (values) => values.length],
  ['array_agg', (values) => (values.length > 0 ? values : null)],
  ['string_agg', (values, separator) => (values.length > 0 ? fromText(values.map(textOf).join(separator)) : null)],
  ['bool_or', (values) => (values.length > 0 ? values.includes(true) : null)],
  ['bool_and', (values) => (values.length > 0 ? !values.includes(false) : null)],
  ['min', (values) => values.toSorted((left, right) => Number(compare(left, right)))[0] ?? null],
  ['max', (values) => values.toSorted((left, right) => Number(compare(right, left)))[0] ?? null],
]);

function hasAggregate(term: Term): boolean {
  if ('cast' in term) return hasAggregate(term.operand);
  return ('call' in term && AGGREGATES.has(term.call.name)) || ('operands' in term && term.operands.some(hasAggregate));
}

/** The value of a call, if it is an aggregate's. */
export function aggregate(term: Extract<Term, { call: object }>, { group }: Context): Value | undefined {
  const compute = AGGREGATES.get(term.call.name);
  if (!compute) return undefined;
  if (!group?.exact) return UNKNOWN;
  const [operand = { value: true }, separator = { value: '' }] = term.operands;
  const all = sorted(group.members, term.orderBy)
    .map((member) => evaluate(operand, member))
    .filter((value) => value !== null);
  if (all.some(isUnknown)) return UNKNOWN;
  const values = term.distinct ? [...new Map(all.map((value) => [keyOf([value]), value])).values()] : all;
  return compute(values, group.members[0] ? textOf(evaluate(separator, group.members[0])) : '');
}
