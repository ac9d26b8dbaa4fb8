import type { Expr, Query, Select, Union } from '@sbtools/sql/code';
import { and, any, atomsOf, type Formula, not, TRUE } from '../logic/formula.js';
import { isSame } from './compare.js';
import type { Frame, GuardedRow, Match, Scope } from './frame.js';
import { join } from './joins.js';
import { evaluate } from './recursion.js';
import { itemOf, renamed } from './rows.js';
import { runWrite } from './statements.js';
import { itemsOf } from './structures.js';
import { type Row, tupleOf, type Value, valuesIn } from './value.js';

const EMPTY_ROW = tupleOf([], []);

/** The rows that a query gives, each with the condition under which it does. */
export function evaluateQuery(query: Query, outer: Frame, when: Formula, ignoresOutputs = false): GuardedRow[] {
  const scope: Scope = { outer: outer.scope, bindings: [], withQueries: withQueriesOf(query, outer, when) };
  const isSum = 'aggregates' in query && query.aggregates === true && !query.outputs.some(([name]) => name === 'count');
  const frame = { ...outer, scope, listsRows: !ignoresOutputs && (outer.listsRows || isSum) };
  if ('union' in query) return evaluateUnion(query, frame, when, ignoresOutputs);
  const matches = query.write ? runWrite(query, frame, when) : join(query, frame, when);
  if (query.aggregates)
    return outputsOf(query, { when: TRUE, bindings: [] }, { ...frame, scope: { ...scope, group: matches } }, when);
  if (ignoresOutputs || query.outputs.length === 0)
    return matches.map((match) => ({ when: match.when, row: EMPTY_ROW }));
  return matches.flatMap((match) =>
    outputsOf(
      query,
      isLookup(query, match) ? { ...match, when: TRUE } : match,
      { ...frame, scope: { ...scope, bindings: match.bindings } },
      when,
    ),
  );
}

/** A setting that is fetched by its name from a table that is nobody's is taken to be there. */
function isLookup({ from, write }: Select, { when }: Match): boolean {
  return (
    from.length === 1 &&
    !write &&
    when !== TRUE &&
    atomsOf(when).every(
      ({ variable, test }) =>
        variable.provenance === 'stored' && variable.table !== undefined && !variable.isBoolean && test.kind === 'is',
    )
  );
}

function withQueriesOf({ with: clause, recursive }: Query, outer: Frame, when: Formula): Scope['withQueries'] {
  if (!clause) return outer.scope?.withQueries;
  const withQueries = new Map(outer.scope?.withQueries);
  for (const [name, query, names] of clause) {
    const visible = new Map(withQueries);
    const run = (earlier?: GuardedRow[]): GuardedRow[] => {
      const scope = {
        outer: outer.scope,
        bindings: [],
        withQueries: earlier ? new Map(visible).set(name, () => earlier) : visible,
      };
      return renamed(evaluateQuery(query, { ...outer, scope }, when), names);
    };
    let rows: GuardedRow[] | undefined;
    // One round of recursion reaches every row of the model that further rounds would.
    const read = (): GuardedRow[] => (rows ??= recursive && 'union' in query ? run(run([])) : run());
    withQueries.set(name, read);
    // A write in a WITH clause runs whether or not anything reads it.
    if ('write' in query) read();
  }
  return withQueries;
}

function evaluateUnion(
  { union, intersect, except }: Union,
  frame: Frame,
  when: Formula,
  ignoresOutputs: boolean,
): GuardedRow[] {
  const filter = intersect ?? except;
  const parts = union.flatMap((part) => evaluateQuery(part, frame, when, ignoresOutputs && !filter));
  const [first] = union;
  const names =
    first && 'outputs' in first && first.outputs.every(([name]) => name !== '*')
      ? first.outputs.map(([name]) => name)
      : parts[0]?.row.columns;
  const rows = renamed(parts, names);
  if (!filter) return rows;
  const others = evaluateQuery(filter, frame, when).map(itemOf);
  return rows.map((each) => {
    const isThere = any(
      others.map((other) => and(other.when, isSame(itemOf(each).value, other.value, frame.evaluator))),
    );
    return { ...each, when: and(each.when, intersect ? isThere : not(isThere)) };
  });
}

function starRows(path: readonly string[], { scope }: Frame): Row[] {
  const bindings = scope?.bindings ?? [];
  return bindings.filter(({ alias }) => path.length === 1 || alias === path.at(-2)).map(({ row }) => row);
}

const isStar = (expr: Expr): expr is Expr & { path: string[] } => 'path' in expr && expr.path.at(-1) === '*';
const isSet = ({ cases }: Value): boolean => cases.some(({ term }) => term.kind === 'list' && term.isSet);

function outputsOf({ outputs }: Select, match: Match, frame: Frame, when: Formula): GuardedRow[] {
  const reached = and(when, match.when);
  const columns: string[] = [];
  const values: Value[] = [];
  for (const [name, expr] of outputs) {
    const rows = isStar(expr) ? starRows(expr.path, frame) : [];
    if (outputs.length === 1 && rows.length === 1 && rows[0]) return [{ when: match.when, row: rows[0] }];
    columns.push(...(rows.length > 0 ? rows.flatMap((row) => row.columns) : [name]));
    values.push(...(rows.length > 0 ? rows.flatMap(valuesIn) : [evaluate(expr, frame, reached)]));
  }
  // A set-returning function in the select list gives a row for each of its own.
  const at = values.findIndex(isSet);
  if (at < 0) return [{ when: match.when, row: tupleOf(columns, values) }];
  return itemsOf(values[at] as Value).map((item) => ({
    when: and(match.when, item.when),
    row: tupleOf(columns, values.with(at, item.value)),
  }));
}
