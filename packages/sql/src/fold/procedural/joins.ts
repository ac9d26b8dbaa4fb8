import type { Expr, Source } from '../../code/index.js';
import { type Context, evaluate } from './evaluate.js';
import { INFORMATION_SCHEMA } from './information-schema.js';
import { PG_CATALOG } from './pg-catalog.js';
import { filtered, rowFields, setOf, UNKNOWN_RESULT } from './rows.js';
import { Fields, fields, isUnknown, Oid, type Value } from './values.js';
import type { Hints } from './view-support.js';

/** The rows that one expression may look at, its subqueries included. */
const MAX_ROWS = 100_000;

type CurrentRow = NonNullable<Context['rows']>;

/** The current rows of the innermost `count` sources, in the order of their FROM clause. */
export function currentRows({ rows }: Context, count: number): CurrentRow[] {
  const found: CurrentRow[] = [];
  for (let entry = rows; entry && found.length < count; entry = entry.next) found.unshift(entry);
  return found;
}

/** Whether an expression needs nothing but constants and the columns of these rows. */
function needsOnly(expr: Expr, rows: readonly CurrentRow[]): boolean {
  if (!('path' in expr)) return 'value' in expr || ('op' in expr && expr.args.every((each) => needsOnly(each, rows)));
  const [name = '', qualifier] = expr.path.toReversed();
  return rows.some(({ alias, row }) => (qualifier === undefined ? row.values.has(name) : alias === qualifier));
}

/**
 * The rows of a FROM clause, without those that `where` is already seen to refuse. Undefined when they are too many,
 * and for an outer join other than a left join to one source.
 */
export function joinAll(from: readonly Source[], where: readonly Expr[], start: Context): Context[] | undefined {
  if (from.some(({ optional, outerJoin }) => (optional || outerJoin) && outerJoin !== 'left')) return undefined;
  let contexts = [start];
  for (const [position, source] of from.entries()) {
    const earlier = from.slice(0, position).map(({ alias }) => alias);
    const on = [...(source.on ?? []), ...usingConditions(source, earlier.at(-1))];
    const step = { source, on, known: source.outerJoin ? on : [...on, ...where], earlier };
    contexts = contexts.flatMap((context) => {
      const rows = start.work.rows > MAX_ROWS ? [] : join(step, context);
      const current = rows[0] ? currentRows(rows[0], position + 1) : [];
      return filtered(
        rows,
        where.filter((condition) => needsOnly(condition, current)),
      );
    });
    if (start.work.rows > MAX_ROWS) return undefined;
  }
  return contexts;
}

function usingConditions({ alias, using }: Source, previous = ''): Expr[] {
  if (using?.length === 0) return [{ op: 'other', args: [], construct: 'natural join' }];
  return (using ?? []).map((name) => ({ op: '=', args: [{ path: [previous, name] }, { path: [alias, name] }] }));
}

interface JoinStep {
  source: Source;
  /** What decides a match, beside the query's `where`. */
  on: Expr[];
  /** All that a row of the source must meet. */
  known: Expr[];
  /** The aliases of the sources before it. */
  earlier: string[];
}

/** The conditions `column = other` on a column that is the source's, or is not qualified. */
function equalities({ source: { alias }, known }: JoinStep): [column: string, other: Expr][] {
  return known.flatMap((condition) => {
    if (!('op' in condition) || condition.op !== '=' || condition.quantifier) return [];
    return [condition.args, condition.args.toReversed()].flatMap(([column, other]): [string, Expr][] =>
      column && other && 'path' in column && !column.casts && (column.path.at(-2) ?? alias) === alias
        ? [[column.path.at(-1) ?? '', other]]
        : [],
    );
  });
}

/** Whether a join is on a value of an earlier source that is not known, so that any row could match. */
const isOnUnknownValue = (step: JoinStep, context: Context): boolean =>
  equalities(step).some(
    ([, other]) =>
      'path' in other && step.earlier.includes(other.path.at(-2) ?? '.') && isUnknown(evaluate(other, context)),
  );

function join(step: JoinStep, context: Context): Context[] {
  const { source, on } = step;
  const withRow = (row: Fields, maybe?: boolean): Context => ({
    ...context,
    rows: { alias: source.alias, row, next: context.rows },
    maybe: context.maybe || maybe,
  });
  if (isOnUnknownValue(step, context)) return [withRow(fields({}), true)];
  const rows = rowsOf(source, hintsFor(step, context), context);
  context.work.rows += rows.length;
  const matches = filtered(
    rows.map(([row, maybe]) => withRow(row, maybe)),
    on,
  );
  return source.outerJoin && matches.length === 0 ? [withRow(new Fields(new NullRow()))] : matches;
}

/** The side of a left join that has no match. */
class NullRow extends Map<string, Value> {
  override get(): Value {
    return null;
  }
}

const CATALOG_VIEWS = new Map([
  ['information_schema', INFORMATION_SCHEMA],
  ['pg_catalog', PG_CATALOG],
]);

function rowsOf(
  { alias, table, schema, query, call, columnNames, ordinality }: Source,
  hints: Hints,
  context: Context,
): [Fields, maybe?: boolean][] {
  const withQuery = table !== undefined && schema === undefined ? context.withQueries?.get(table) : undefined;
  const view = table === undefined || withQuery ? undefined : CATALOG_VIEWS.get(schema ?? 'pg_catalog')?.get(table);
  if (view) {
    const rows = view(context.state, hints).map((row): [Fields] => [fields(row)]);
    const mayBeUnread =
      context.state.settings.withoutHistory ||
      [...hints].some(
        ([column, value]) =>
          !/schema|nsp/.test(column) && typeof value === 'string' && context.state.opaqueSql.mayExist(value),
      );
    return mayBeUnread ? [...rows, [fields({}), true]] : rows;
  }
  const produced = call && (setOf(call, context) ?? (evaluate(call, context) && UNKNOWN_RESULT));
  const { rows } = withQuery ?? (query ? context.runQuery(query, context) : produced || UNKNOWN_RESULT);
  return rows.map((row, position) => {
    const names = call && row.values.length === 1 ? [alias] : row.names;
    const numbered = { names: [...names, 'ordinality'], values: [...row.values, position + 1] };
    return [rowFields(ordinality && !row.maybe ? numbered : { ...row, names }, columnNames), row.maybe];
  });
}

/** The columns of a source that its conditions give a known value. */
function hintsFor(step: JoinStep, context: Context): Hints {
  const hints = new Map<string, Value>();
  for (const [name, other] of equalities(step)) {
    if ('query' in other) continue;
    const value = evaluate(other, { ...context, calls: [] });
    // A string that is compared with an oid column is not the object's bare name.
    if (value instanceof Oid || (typeof value === 'string' && !/id$/.test(name))) hints.set(name, value);
  }
  return hints;
}
