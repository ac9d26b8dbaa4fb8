import type { Term } from '../../changes/model/index.js';
import { type Context, evaluate } from './evaluate.js';
import { keyOf, sorted } from './run-query.js';
import { compare, fromText, isUnknown, textOf, UNKNOWN, type Value } from './values.js';

const AGGREGATES = new Map<string, (values: Value[], separator: string) => Value>([
  ['count', (values) => values.length],
  ['array_agg', (values) => (values.length > 0 ? values : null)],
  ['string_agg', (values, separator) => (values.length > 0 ? fromText(values.map(textOf).join(separator)) : null)],
  ['bool_or', (values) => (values.length > 0 ? values.includes(true) : null)],
  ['bool_and', (values) => (values.length > 0 ? !values.includes(false) : null)],
  ['min', (values) => values.toSorted((left, right) => Number(compare(left, right)))[0] ?? null],
  ['max', (values) => values.toSorted((left, right) => Number(compare(right, left)))[0] ?? null],
]);

export function hasAggregate(term: Term): boolean {
  if ('cast' in term) return hasAggregate(term.operand);
  return ('call' in term && AGGREGATES.has(term.call.name)) || ('operands' in term && term.operands.some(hasAggregate));
}

/** The value of a call, if it is an aggregate's. */
export function aggregate(term: Extract<Term, { call: object }>, { group }: Context): Value | undefined {
  const compute = AGGREGATES.get(term.call.name);
  if (!compute) return undefined;
  if (!group?.exact) return UNKNOWN;
  const [operand = { value: true }, separator = { value: '' }] = term.operands;
  const all = sorted(group.members, term.orderBy)
    .map((member) => evaluate(operand, member))
    .filter((value) => value !== null);
  if (all.some(isUnknown)) return UNKNOWN;
  const values = term.distinct ? [...new Map(all.map((value) => [keyOf([value]), value])).values()] : all;
  return compute(values, group.members[0] ? textOf(evaluate(separator, group.members[0])) : '');
}
