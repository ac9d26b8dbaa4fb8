import type { Call } from '../../code/index.js';
import { type Context, evaluate } from './evaluate.js';
import { filtered, keyOf, sorted } from './rows.js';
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

/** The value of a call, if it is an aggregate's. There is no `group` when its rows are not known. */
export function aggregate(call: Call, group: Context[] | undefined): Value | undefined {
  const compute = AGGREGATES.get(call.call);
  if (!compute) return undefined;
  const members = group && !call.over ? filtered(group, call.filter ? [call.filter] : []) : undefined;
  if (!members || members.some(({ maybe }) => maybe)) return UNKNOWN;
  const [operand = { value: true }, separator = { value: '' }] = call.args;
  const all = sorted(members, call.orderBy)
    .map((member) => evaluate(operand, member))
    .filter((value) => value !== null);
  if (all.some(isUnknown)) return UNKNOWN;
  const values = call.distinct ? [...new Map(all.map((value) => [keyOf([value]), value])).values()] : all;
  return compute(values, members[0] ? textOf(evaluate(separator, members[0])) : '');
}
