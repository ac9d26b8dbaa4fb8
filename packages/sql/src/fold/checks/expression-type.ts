import type { Column } from '@sbtools/schema';
import type { Expr } from '../../code/index.js';
import { builtInResult, UNKNOWN_TYPE } from '../binding/result-types.js';
import type { Catalog } from '../catalog.js';

/** The type of a constant, a column, a cast or a common call. A string constant has none until it is used. */
export function typeOfExpr(expr: Expr, columns: readonly Column[], catalog: Catalog): string {
  const cast = expr.casts?.at(-1);
  if (cast !== undefined) return catalog.resolveType(cast);
  if ('path' in expr) return columns.find(({ name }) => name === expr.path.at(-1))?.type ?? UNKNOWN_TYPE;
  if ('value' in expr) {
    if (typeof expr.value !== 'number') return typeof expr.value === 'boolean' ? 'boolean' : UNKNOWN_TYPE;
    if (expr.text !== undefined || !Number.isInteger(expr.value)) return 'numeric';
    return Math.abs(expr.value) < 2 ** 31 ? 'integer' : 'bigint';
  }
  if ('op' in expr) return expr.op === '->>' || expr.op === '#>>' ? 'text' : UNKNOWN_TYPE;
  if (!('call' in expr)) return UNKNOWN_TYPE;
  const [routine, ...others] = catalog.functions({ schema: expr.schema, name: expr.call });
  if (routine) return others.length === 0 ? routine.returns : UNKNOWN_TYPE;
  // These have overloads for other types than text, or give another type on some versions.
  if (/^(lower|upper|substr|substring|[blr]trim|extract)$/.test(expr.call)) return UNKNOWN_TYPE;
  return builtInResult(
    expr.call,
    expr.args.map((each) => typeOfExpr(each, columns, catalog)),
  );
}
