import { type Condition, Expression } from './expression.js';
import type { Fragment } from './render.js';

/** A query whose columns all hold values of one type. PostgreSQL requires that there be just one. */
type ValuesOf<Value> = Fragment & { resultType: Record<string, Value | null> };

export const exists = (subquery: Fragment): Condition =>
  new Expression((context) => `EXISTS (${subquery.render(context)})`, false);

export const notExists = (subquery: Fragment): Condition =>
  new Expression((context) => `NOT EXISTS (${subquery.render(context)})`);

export function inSubquery<Value>(field: Expression<Value>, subquery: ValuesOf<NoInfer<Value>>): Condition {
  return new Expression((context) => `${field.renderNested(context)} IN (${subquery.render(context)})`);
}

/** As in SQL, it holds for no row at all once the subquery gives a NULL. `notExists` has no such trap. */
export function notInSubquery<Value>(field: Expression<Value>, subquery: ValuesOf<NoInfer<Value>>): Condition {
  return new Expression((context) => `${field.renderNested(context)} NOT IN (${subquery.render(context)})`);
}
