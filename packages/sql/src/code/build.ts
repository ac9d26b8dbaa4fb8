import type { Expr, Select } from './model.js';

export const op = (name: string, ...args: Expr[]): Expr => ({ op: name, args });
export const other = (construct: string, ...args: Expr[]): Expr => ({ op: 'other', args, construct });
export const notIf = (isNegated: boolean, expr: Expr): Expr => (isNegated ? op('not', expr) : expr);
export const castTo = (expr: Expr, type: string): Expr => ({ ...expr, casts: [...(expr.casts ?? []), type] });

export const comparison = (operator: string, left: Expr, right: Expr): Expr =>
  operator === '<>' ? op('not', op('=', left, right)) : op(operator, left, right);

export const conjunctsOf = (expr: Expr): Expr[] =>
  'op' in expr && expr.op === 'and' ? expr.args.flatMap(conjunctsOf) : [expr];

/** A query of one value and no table. */
export const selecting = (value: Expr, name = ''): Select => ({ from: [], where: [], outputs: [[name, value]] });
