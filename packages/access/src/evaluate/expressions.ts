import type { Call, Expr, Operation } from '@sbtools/sql/code';
import { and, any, FALSE, type Formula, not, or, spend, TRUE, unless } from '../logic/formula.js';
import { aggregate, isAggregate } from './aggregates.js';
import { callBuiltIn, concatenate, fieldAt, hasKey, sanitized } from './built-ins.js';
import { callRoutine } from './calls.js';
import { equals, isLess, isNull, isSame, matches, truthOf } from './compare.js';
import type { Evaluator } from './evaluator.js';
import { type Frame, ROW_COUNT } from './frame.js';
import { bindingOf, lookUp } from './names.js';
import { evaluateQuery } from './queries.js';
import { itemOf, scalarOf } from './rows.js';
import { always, contains, derive, isAmong, itemsOf, withoutFields } from './structures.js';
import {
  booleanOf,
  choose,
  constant,
  constantIn,
  type Item,
  ifElse,
  listOf,
  NULL,
  negate,
  recordOf,
  type Truth,
  tupleOf,
  twoValued,
  type Value,
} from './value.js';

const CONNECTIVES = new Set(['and', 'or', 'not', 'is null', 'any']);
const COMPARISON = /^(=|is same|<=?|>=?|!?~~?\*?|\^@|@@|@>|<@|&&|\?[|&])$/;
const TEXT_TYPE = /^(text|varchar|char|bpchar|name|citext|json)/;

const isCondition = (op: string): boolean => CONNECTIVES.has(op) || COMPARISON.test(op);

/** An expression as a condition. `when` is the condition under which it is evaluated at all. */
export function test(expr: Expr, frame: Frame, when: Formula): Truth {
  if ('query' in expr && expr.as === 'exists')
    return twoValued(any(evaluateQuery(expr.query, frame, when, true).map((row) => row.when)));
  if (!('op' in expr) || !isCondition(expr.op)) return truthOf(evaluate(expr, frame, when));
  const { op, args, quantifier } = expr;
  if (op === 'and') return conjunction(args, (each, reached) => test(each, frame, reached), when);
  if (op === 'or') return negate(conjunction(args, (each, reached) => negate(test(each, frame, reached)), when));
  if (op === 'not') return negate(test(args[0] as Expr, frame, when));
  const { evaluator } = frame;
  const [left = NULL, right = NULL] = args.map((each) => evaluate(each, frame, when));
  if (op === 'is null') return twoValued(isNull(left));
  if (op === '=') noteMisbinding(expr, frame);
  const compareWith = (first: Value, second: Value): Truth => compare(op, first, second, evaluator);
  if (op === 'any' || quantifier === 'any') {
    const { yes, no } = isAmong(left, itemsOf(right), compareWith);
    return { yes, no: unless(no, constantIn(right) === null ? TRUE : FALSE) };
  }
  if (quantifier === 'all')
    return negate(isAmong(left, itemsOf(right), (first, second) => negate(compareWith(first, second))));
  return compareWith(left, right);
}

function conjunction(parts: readonly Expr[], testPart: (part: Expr, when: Formula) => Truth, when: Formula): Truth {
  let [yes, no] = [TRUE, FALSE];
  for (const part of parts) {
    const reached = unless(when, no);
    if (reached === FALSE) break;
    const result = testPart(part, reached);
    yes = and(yes, result.yes);
    no = or(no, result.no);
  }
  return { yes, no };
}

function compare(op: string, left: Value, right: Value, evaluator: Evaluator): Truth {
  switch (op) {
    case '=':
    case 'any':
      return equals(left, right, evaluator);
    case 'is same':
      return twoValued(isSame(left, right, evaluator));
    case '<':
    case '<=':
      return isLess(left, right, op === '<=', evaluator);
    case '>':
    case '>=':
      return isLess(right, left, op === '>=', evaluator);
    case '@>':
    case '?&':
      return contains(left, right, evaluator);
    case '<@':
      return contains(right, left, evaluator);
    case '&&':
    case '?|':
      return isAmong(left, itemsOf(right), (first, second) => contains(first, listOf([always(second)]), evaluator));
    default:
      return op.startsWith('!')
        ? negate(matches(op.slice(1), left, right, evaluator))
        : matches(op, left, right, evaluator);
  }
}

/** In a subquery, a bare name that was meant for the outer row or an argument binds to the subquery's own table. */
function noteMisbinding({ args: [left, right] }: Operation, frame: Frame): void {
  if (
    !left ||
    !right ||
    !('path' in left) ||
    !('path' in right) ||
    (left.path.length > 1 && right.path.length > 1 && left.path.join() !== right.path.join())
  )
    return;
  const binding = bindingOf(left.path, frame);
  const table = binding?.source && binding === bindingOf(right.path, frame) ? binding.row.table : undefined;
  const column = (right.path.length === 1 ? right : left).path.at(-1) ?? '';
  if (table) frame.effects.misbound ??= { table, column };
}

export function evaluate(expr: Expr, frame: Frame, when: Formula): Value {
  spend();
  const value = evaluateUncast(expr, frame, when);
  if (!expr.casts || expr.casts.every((type) => TEXT_TYPE.test(type))) return value;
  for (const each of value.cases)
    if (each.term.kind === 'constant' && each.term.value === '')
      frame.effects.raise(and(when, each.when), 'invalid_text_representation');
  return sanitized(value);
}

function evaluateUncast(expr: Expr, frame: Frame, when: Formula): Value {
  if ('value' in expr) return constant(expr.value);
  if ('path' in expr) return lookUp(expr.path, frame);
  if ('call' in expr) return call(expr, frame, when);
  if ('op' in expr) return isCondition(expr.op) ? booleanOf(test(expr, frame, when)) : operate(expr, frame, when);
  if (expr.as === 'exists') return booleanOf(test(expr, frame, when));
  const rows = evaluateQuery(expr.query, frame, when);
  return expr.as === 'value' ? scalarOf(rows) : listOf(rows.map(itemOf));
}

function call(expr: Call, frame: Frame, when: Formula): Value {
  const candidates = frame.evaluator.index.candidatesFor(expr, frame.searchPath);
  if (candidates.length === 0 && isAggregate(expr)) return aggregate(expr, frame, when);
  const values = expr.args.map((each) => evaluate(each, frame, when));
  return candidates.length > 0 ? callRoutine(candidates, expr, values, frame, when) : callBuiltIn(expr, values, frame);
}

/** CASE and COALESCE, which evaluate an operand only if no earlier one was taken. */
function firstTaken(op: string, args: readonly Expr[], frame: Frame, when: Formula): Value {
  const options: Item[] = [];
  let open = TRUE;
  for (let at = 0; at < args.length && and(when, open) !== FALSE; at++) {
    const isLast = at === args.length - 1;
    const condition = op === 'case' && !isLast ? test(args[at++] as Expr, frame, and(when, open)).yes : TRUE;
    const reached = and(when, and(open, condition));
    if (reached === FALSE) continue;
    const value = evaluate(args[at] as Expr, frame, reached);
    const isTaken = op === 'coalesce' && !isLast ? not(isNull(value)) : condition;
    options.push({ when: and(open, isTaken), value });
    open = unless(open, isTaken);
  }
  return choose(options);
}

const ARITHMETIC: Record<string, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
};

function operate({ op, args, construct }: Operation, frame: Frame, when: Formula): Value {
  if (op === 'case' || op === 'coalesce') return firstTaken(op, args, frame, when);
  if (construct === 'row_count') return frame.variables.get(ROW_COUNT) ?? NULL;
  const { evaluator } = frame;
  const values = args.map((each) => evaluate(each, frame, when));
  const [left = NULL, right = NULL] = values;
  switch (op) {
    case 'array':
      return listOf(values.map(always));
    case 'row':
      return recordOf(
        tupleOf(
          values.map((_value, at) => `f${at + 1}`),
          values,
        ),
      );
    case 'nullif':
      return ifElse(equals(left, right, evaluator).yes, NULL, left);
    case '||':
      return concatenate(values, evaluator, true);
    case '->':
    case '->>':
      return fieldAt(left, [right], evaluator);
    case '#>':
    case '#>>':
      return fieldAt(
        left,
        itemsOf(right).map(({ value }) => value),
        evaluator,
      );
    case '?':
      return hasKey(left, right, evaluator);
  }
  if (op === '-' && left.cases.some(({ term }) => term.kind === 'record')) return withoutFields(left, right);
  const [first, second] = [constantIn(left), constantIn(right)];
  const calculate = ARITHMETIC[op];
  if (calculate && typeof first === 'number' && typeof second === 'number') return constant(calculate(first, second));
  return derive(construct ?? op, values, evaluator, op !== 'other');
}
