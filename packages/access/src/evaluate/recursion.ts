// Expressions hold queries, which hold expressions. The modules below those two get back to them through the evaluator.

import type { Expr, Query } from '@sbtools/sql/code';
import type { Formula } from '../logic/formula.js';
import type { Frame, GuardedRow } from './frame.js';
import type { Truth, Value } from './value.js';

export const evaluate = (expr: Expr, frame: Frame, when: Formula): Value => frame.evaluator.evaluate(expr, frame, when);

export const test = (expr: Expr, frame: Frame, when: Formula): Truth => frame.evaluator.test(expr, frame, when);

export const evaluateQuery = (query: Query, frame: Frame, when: Formula): GuardedRow[] =>
  frame.evaluator.evaluateQuery(query, frame, when);
