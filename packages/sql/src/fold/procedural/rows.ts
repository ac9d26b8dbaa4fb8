import type { Expr, Ordering } from '../../code/index.js';
import { type Context, evaluate } from './evaluate.js';
import { arrayOf, combine, compare, Fields, isUnknown, Oid, textOf, type Value } from './values.js';

export interface QueryResult {
  /** A row is `maybe` when it is not known to be there. One such row can stand for any number. */
  rows: { names: string[]; values: Value[]; maybe?: boolean }[];
  exact: boolean;
}

export const UNKNOWN_RESULT: QueryResult = { rows: [{ names: [], values: [], maybe: true }], exact: false };
const MAX_SERIES = 2000;

export const resultOf = (rows: QueryResult['rows']): QueryResult => ({
  rows,
  exact: rows.every(({ maybe }) => !maybe),
});

export const rowFields = ({ names, values }: QueryResult['rows'][number], renamed: readonly string[] = []): Fields =>
  new Fields(new Map(values.map((value, position) => [renamed[position] ?? names[position] ?? '', value])));

export const keyOf = (values: readonly Value[]): string =>
  values.map((value) => (value instanceof Oid ? value.id : textOf(value))).join('\0');

export function filtered(contexts: Context[], conditions: readonly Expr[]): Context[] {
  if (conditions.length === 0) return contexts;
  return contexts.flatMap((context) => {
    const truth = combine(
      conditions.map((condition) => evaluate(condition, context)),
      false,
    );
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

/** The rows of a function that gives several. `slices` stands for FOREACH … SLICE. */
export function setOf(expr: Expr, context: Context): QueryResult | undefined {
  const name = 'call' in expr ? expr.call : 'op' in expr ? expr.construct : undefined;
  if (!name || !('args' in expr) || !/^(unnest|slices|generate_series|pg_event_trigger_ddl_commands)$/.test(name))
    return undefined;
  const args = expr.args.map((operand) => evaluate(operand, context));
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
