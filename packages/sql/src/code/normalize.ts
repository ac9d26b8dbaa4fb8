import { comparison, op } from './build.js';
import type { Expr } from './model.js';

const NEGATIONS: Readonly<Record<string, string>> = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' };

const itemsOf = (expr: Expr | undefined, name: 'array' | 'row'): Expr[] | undefined =>
  expr && 'op' in expr && expr.op === name && expr.args.length > 0 ? expr.args : undefined;

function joined(name: 'and' | 'or', parts: Expr[]): Expr {
  const args = parts.flatMap((part) => ('op' in part && part.op === name ? part.args : [part]));
  return args.length === 1 && args[0] ? args[0] : { op: name, args };
}

/** Lists and rows as the single comparisons that they stand for. */
function spelledOut(expr: Expr): Expr {
  if (!('op' in expr)) return expr;
  const [left, right] = expr.args;
  if (!left || !right) return expr;
  const items = itemsOf(right, 'array');
  if (items && (expr.op === 'any' || expr.quantifier)) {
    const compared = items.map((item) => comparison(expr.op === 'any' ? '=' : expr.op, left, item));
    return { op: expr.quantifier === 'all' ? 'and' : 'or', args: compared };
  }
  if (expr.op === 'is same' && 'value' in right && right.value === null) return op('is null', left);
  const [fields, others] = [itemsOf(left, 'row'), itemsOf(right, 'row')];
  if (expr.op !== '=' || !fields || !others) return expr;
  return { op: 'and', args: fields.map((field, index) => op('=', field, others[index] ?? field)) };
}

/**
 * A condition as flat ANDs and ORs of single tests, with NOT only on a test. Its meaning is kept, NULLs included.
 * The operands of the tests are left as they are.
 */
export function normalizeCondition(written: Expr, isNegated = false): Expr {
  const expr = spelledOut(written);
  if (!('op' in expr)) return isNegated ? op('not', expr) : expr;
  if (expr.op === 'not' && expr.args[0]) return normalizeCondition(expr.args[0], !isNegated);
  if (expr.op === 'and' || expr.op === 'or') {
    const parts = expr.args.map((part) => normalizeCondition(part, isNegated));
    return joined((expr.op === 'and') === isNegated ? 'or' : 'and', parts);
  }
  if (!isNegated) return expr;
  const opposite = expr.quantifier ? undefined : NEGATIONS[expr.op];
  return opposite ? { ...expr, op: opposite } : op('not', expr);
}
