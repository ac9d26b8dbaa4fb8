import type { Call } from '@sbtools/sql/code';
import { and, any, type Formula, not, TRUE, unless } from '../logic/formula.js';
import { isNull, truthOf } from './compare.js';
import type { Frame } from './frame.js';
import { isNoise } from './noise.js';
import { evaluate, test } from './recursion.js';
import { countOf, derive } from './structures.js';
import {
  booleanOf,
  firstOf,
  type Item,
  ifElse,
  listOf,
  mergeReads,
  NO_READS,
  NULL,
  type Read,
  readsIn,
  type Value,
} from './value.js';

export const isAggregate = ({ call }: Call): boolean =>
  /^(count|sum|avg|min|max|bool_or|bool_and|every|\w+_agg)$/.test(call);

const asFigures = (reads: readonly Read[]): Read[] => reads.map((read) => ({ ...read, column: '' }));

/** In a query with GROUP BY, each row is taken as a group of its own. */
export function aggregate({ call, args, filter }: Call, frame: Frame, when: Formula): Value {
  const { scope, evaluator } = frame;
  let counted = NO_READS;
  const items = (scope?.group ?? [{ when: TRUE, bindings: scope?.bindings ?? [] }]).map((match): Item => {
    const inner = { ...frame, scope: { ...scope, bindings: match.bindings, group: undefined } };
    const filtered = filter ? test(filter, inner, and(when, match.when)).yes : TRUE;
    const passes = isNoise(filtered) ? match.when : and(match.when, filtered);
    const values = args.map((each) => evaluate(each, inner, and(when, passes)));
    const value = call.includes('object_agg')
      ? derive(call, values, evaluator, false)
      : (values[0] ?? evaluator.world.stored('*'));
    const isCounted = call.startsWith('json') || call === 'array_agg' ? passes : unless(passes, isNull(value));
    for (const { row } of call === 'count' ? match.bindings : [])
      counted = mergeReads(counted, asFigures(row.reads ?? []), isCounted);
    return { when: isCounted, value };
  });
  const isEmpty = not(any(items.map((item) => item.when)));
  if (call === 'count') return { cases: countOf(items, evaluator).cases, reads: counted };
  if (call === 'bool_or' || call === 'bool_and' || call === 'every') {
    const side = call === 'bool_or' ? 'yes' : 'no';
    const decided = any(items.map((item) => and(item.when, truthOf(item.value)[side])));
    const otherwise = unless(not(isEmpty), decided);
    return booleanOf(side === 'yes' ? { yes: decided, no: otherwise } : { yes: otherwise, no: decided });
  }
  if (call === 'min' || call === 'max') return firstOf(items);
  if (call.endsWith('_agg') && call !== 'string_agg') return ifElse(isEmpty, NULL, listOf(items));
  const reads = readsIn(listOf(items));
  return {
    cases: derive(call, [firstOf(items)], evaluator).cases,
    reads: call === 'string_agg' ? reads : mergeReads(NO_READS, asFigures(reads)),
  };
}
