import { inputArguments, type Routine } from '@sbtools/schema';
import type { Call, Expr, Query } from '../../code/index.js';
import type { FoldState } from '../state/fold-state.js';
import { callCatalogFunction } from './catalog-functions.js';
import { lookUpOid } from './oids.js';
import { applyOperator, applyToElements, subscript } from './operators.js';
import type { QueryResult } from './rows.js';
import { callTextFunction } from './text-functions.js';
import { arrayOf, Fields, fromText, isUnknown, Oid, textOf, truthOf, UNKNOWN, type Value } from './values.js';

/** A call of one of the project's functions, which is run once the expression has been worked out. */
export interface PendingCall {
  routine: Routine;
  /** By position among the inputs. A missing one takes its default. */
  args: (Value | undefined)[];
  conditional: boolean;
}

/** What the names in an expression can mean. */
export interface Context {
  state: FoldState;
  variable(name: string): Value | undefined;
  runQuery(query: Query, context: Context): QueryResult;
  calls: PendingCall[];
  work: { rows: number };
  /** The current row of each FROM entry, innermost first. */
  rows?: { alias: string; row: Fields; next?: Context['rows'] };
  withQueries?: ReadonlyMap<string, QueryResult>;
  /** In a group of rows: the value of a call, if it is an aggregate's. */
  aggregate?(call: Call): Value | undefined;
  /** The current row may not be there. */
  maybe?: boolean;
}

export function evaluate(expr: Expr, context: Context): Value {
  let value = uncast(expr, context);
  for (const type of expr.casts ?? []) value = cast(value, type, context.state);
  return value;
}

function uncast(expr: Expr, context: Context): Value {
  if ('value' in expr) return expr.text ?? expr.value;
  if ('path' in expr) return lookUp(expr.path, context);
  if ('call' in expr) return call(expr, context);
  if ('query' in expr) return subquery(context.runQuery(expr.query, context), expr.as);
  if (expr.op === 'case') return choose(expr.args, context);
  const operands = expr.args.map((operand) => evaluate(operand, context));
  if (expr.quantifier) return applyToElements(expr.op, expr.quantifier, operands);
  return expr.construct === 'subscript' ? subscript(operands) : applyOperator(expr.op, operands);
}

function lookUp(path: readonly string[], context: Context): Value {
  const [name = '', qualifier] = path.toReversed();
  const fieldOf = (row: Value | undefined): Value => {
    const value = row instanceof Fields ? row.values.get(name) : row === null ? null : UNKNOWN;
    return value === undefined ? UNKNOWN : value;
  };
  for (let entry = context.rows; entry; entry = entry.next) {
    if (qualifier === undefined ? entry.row.values.has(name) : entry.alias === qualifier) return fieldOf(entry.row);
  }
  if (qualifier !== undefined) return fieldOf(context.variable(qualifier));
  const value = context.variable(name);
  return value === undefined ? UNKNOWN : value;
}

/** The operands are conditions and results in turn, and then the ELSE. */
function choose(operands: readonly Expr[], context: Context): Value {
  const [condition, result, ...rest] = operands;
  if (!condition || !result) return condition ? evaluate(condition, context) : null;
  const truth = truthOf(evaluate(condition, context));
  if (isUnknown(truth)) return UNKNOWN;
  return truth ? evaluate(result, context) : choose(rest, context);
}

export function cast(value: Value, type: string, state: FoldState): Value {
  if (value === null) return null;
  if (type.endsWith('[]')) {
    const elements = arrayOf(value);
    return Array.isArray(elements)
      ? elements.map((each) => (Array.isArray(each) ? each : cast(each, type.slice(0, -2), state)))
      : elements;
  }
  if (/^(text|name|varchar|"char")/.test(type)) return fromText(textOf(value));
  if (isUnknown(value) || value instanceof Oid)
    return type === 'regproc' && value instanceof Oid
      ? new Oid('proc', value.id, value.text.replace(/\(.*/s, ''))
      : value;
  if (type.startsWith('reg')) {
    const oid = lookUpOid(state, type, textOf(value));
    if (oid === null)
      state.problems.raiseIfHandled(
        type === 'regclass'
          ? 'undefined_table'
          : type.startsWith('regproc')
            ? 'undefined_function'
            : 'undefined_object',
      );
    return oid ?? UNKNOWN;
  }
  if (type === 'boolean') return truthOf(value);
  if (/^(integer|bigint|smallint)$/.test(type)) return /^-?\d{1,15}$/.test(textOf(value)) ? Number(value) : UNKNOWN;
  // Any other constant prints as it was written, which is all that building SQL from it needs.
  return /^(date|time|interval)/.test(type) ? UNKNOWN : value;
}

function subquery({ rows, exact }: QueryResult, as: 'exists' | 'value' | 'array'): Value {
  if (as === 'exists') return rows.some(({ maybe }) => !maybe) ? true : exact ? false : UNKNOWN;
  if (!exact) return UNKNOWN;
  const values = rows.map(({ values: [first = null] }) => first);
  return as === 'array' ? values : (values[0] ?? null);
}

function call(expr: Call, context: Context): Value {
  const { state } = context;
  const { schema, call: name } = expr;
  const aggregated = context.aggregate?.(expr);
  if (aggregated !== undefined) return aggregated;
  const written = expr.args.map((operand) => evaluate(operand, context));
  const args = expr.variadic && name === 'format' ? written.flat() : written;
  if (schema === undefined) {
    const text = callTextFunction(name, args);
    const result = text === undefined ? callCatalogFunction(state, name, args) : text;
    if (result !== undefined) return result;
  }
  const routine = state.catalog.functions({ schema, name }).find(({ args: declared }) => {
    const inputs = inputArguments(declared);
    const isEnough = inputs.slice(args.length).every((each) => each.default !== undefined);
    return isEnough && (args.length <= inputs.length || inputs.at(-1)?.mode === 'variadic');
  });
  if (routine)
    context.calls.push({ routine, args: inPosition(routine, expr, args), conditional: context.maybe ?? false });
  return UNKNOWN;
}

function inPosition(routine: Routine, { names, variadic }: Call, args: readonly Value[]): PendingCall['args'] {
  return inputArguments(routine.args).map(({ name, mode }, position) => {
    if (mode === 'variadic' && !variadic) return args.slice(position);
    return names?.[position] === null || !names ? args[position] : args[names.indexOf(name ?? '')];
  });
}
