import type { QuerySource, Select, Term } from '../../changes/model/index.js';
import { type Context, evaluate } from './evaluate.js';
import { INFORMATION_SCHEMA } from './information-schema.js';
import { PG_CATALOG } from './pg-catalog.js';
import { filtered, rowFields, runQuery, setOf, UNKNOWN_RESULT } from './run-query.js';
import { Fields, fields, isUnknown, Oid, type Value } from './values.js';
import type { Hints } from './view-support.js';

/** The rows that one expression may look at, its subqueries included. */
const MAX_ROWS = 100_000;

const conjunctsOf = (term: Term | undefined): Term[] => {
  if (!term) return [];
  return 'operator' in term && term.operator === 'and' ? term.operands.flatMap(conjunctsOf) : [term];
};

/** Whether a term needs nothing but constants and columns that it qualifies with these aliases. */
function needsOnly(term: Term, aliases: readonly string[]): boolean {
  if ('path' in term) return aliases.includes(term.path.at(-2) ?? '.');
  if ('cast' in term) return needsOnly(term.operand, aliases);
  return 'value' in term || ('operator' in term && term.operands.every((operand) => needsOnly(operand, aliases)));
}

/** The rows of a FROM clause, without those that WHERE is already seen to refuse. Undefined when they are too many. */
export function joinAll({ from, where }: Select, start: Context): Context[] | undefined {
  let contexts = [start];
  for (const [position, source] of from.entries()) {
    const aliases = from.slice(0, position + 1).map(({ alias }) => alias);
    const early: Term = { operator: 'and', operands: conjunctsOf(where).filter((term) => needsOnly(term, aliases)) };
    contexts = contexts.flatMap((context) =>
      start.work.rows > MAX_ROWS ? [] : filtered(join(source, where, context), early),
    );
    if (start.work.rows > MAX_ROWS) return undefined;
  }
  return contexts;
}

/** Whether a join is on a value of an earlier source that is not known, so that any row could match. */
function isBlind({ alias, on }: QuerySource, context: Context): boolean {
  const isUnknownColumn = (term: Term): boolean =>
    'path' in term && (term.path.at(-2) ?? alias) !== alias && isUnknown(evaluate(term, context));
  return conjunctsOf(on).some(
    (term) => 'operator' in term && term.operator === '=' && term.operands.some(isUnknownColumn),
  );
}

function join(source: QuerySource, where: Term | undefined, context: Context): Context[] {
  const { alias, on, leftJoin } = source;
  const withRow = (row: Fields, maybe?: boolean): Context => ({
    ...context,
    rows: { alias, row, next: context.rows },
    maybe: context.maybe || maybe,
  });
  if (isBlind(source, context)) return [withRow(fields({}), true)];
  const rows = rowsOf(source, hintsFor(alias, leftJoin ? [on] : [on, where], context), context);
  context.work.rows += rows.length;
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
        !/schema|nsp/.test(column) && typeof value === 'string' && context.state.opaqueSql.mayHaveMade(value),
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
  for (const term of conditions.flatMap(conjunctsOf)) {
    if (!('operator' in term) || term.operator !== '=') continue;
    for (const [column, other] of [term.operands, term.operands.toReversed()]) {
      if (!column || !other || !('path' in column) || (column.path.at(-2) ?? alias) !== alias || 'subquery' in other)
        continue;
      const value = evaluate(other, { ...context, calls: [] });
      const name = column.path.at(-1) ?? '';
      // A string that is compared with an oid column is not the object's bare name.
      if (value instanceof Oid || (typeof value === 'string' && !/id$/.test(name))) hints.set(name, value);
    }
  }
  return hints;
}
