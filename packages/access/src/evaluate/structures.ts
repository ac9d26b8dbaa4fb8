// Arrays, records and JSON.

import { and, any, FALSE, not, or, same, TRUE } from '../logic/formula.js';
import { derivedFrom, type Scalar, type Variable } from '../logic/term.js';
import { claim } from './claims.js';
import { equals, precedenceOf, propagatesNull } from './compare.js';
import type { Evaluator } from './evaluator.js';
import {
  choose,
  constant,
  constantIn,
  type Item,
  ifElse,
  keyOfValue,
  lazyRow,
  listOf,
  mapCases,
  mergeReads,
  NO_READS,
  NULL,
  readsIn,
  recordOf,
  single,
  type Term,
  type Truth,
  tupleOf,
  type Value,
  valuesIn,
  withReads,
} from './value.js';

export const always = (value: Value): Item => ({ when: TRUE, value });

function fromJson(json: unknown): Value {
  if (Array.isArray(json)) return listOf(json.map((each) => always(fromJson(each))));
  if (typeof json !== 'object' || json === null) return constant(json as Scalar);
  return recordOf(tupleOf(Object.keys(json), Object.values(json).map(fromJson)));
}

/** A JSON or array literal, as what it spells. */
function parsed(term: Term): Term {
  const text = term.kind === 'constant' && typeof term.value === 'string' ? term.value.trim() : '';
  if (!/^[[{]/.test(text)) return term;
  try {
    return fromJson(JSON.parse(text)).cases[0]?.term ?? term;
  } catch {
    const labels = text.replace(/[{}"]/g, '').split(',');
    return { kind: 'list', items: labels.map((label) => always(constant(label.trim()))) };
  }
}

/** An array that the caller passes has two elements, so that a check of one is not taken for a check of all. */
function elementsOf(array: Variable): Variable[] {
  if (array.side) return [array];
  return (array.provenance === 'input' ? ['1', '2'] : ['1']).map((place) =>
    derivedFrom(array, `.${place}`, { isNotNull: true }),
  );
}

export function itemsOf(value: Value): Item[] {
  return value.cases.flatMap(({ when, term: written }) => {
    const term = parsed(written);
    const items =
      term.kind === 'list'
        ? term.items
        : term.kind === 'variable'
          ? elementsOf(term).map((element) => ({ when: not(propagatesNull(single(term))), value: single(element) }))
          : term.kind === 'record'
            ? valuesIn(term.row).map(always)
            : term.kind === 'constant' && term.value === null
              ? []
              : [always(single(term))];
    return items.map((item) => ({ when: and(when, item.when), value: withReads(item.value, value.reads) }));
  });
}

/** How many of the items are there. */
export function countOf(items: readonly Item[], { world }: Evaluator): Value {
  let counts = [TRUE];
  for (const { when } of items.slice(0, 8))
    counts = [...counts, FALSE].map((exact, size) => or(and(exact, not(when)), and(counts[size - 1] ?? FALSE, when)));
  const sized = (size: number): Value =>
    single(world.variable(`count ${size}`, { provenance: 'stored', isNotNull: true, size }));
  return choose(counts.map((when, size) => ({ when, value: size === 0 ? constant(0) : sized(size) })));
}

export function lengthOf(array: Value, evaluator: Evaluator): Value {
  const [first, second, ...rest] = itemsOf(array);
  const isInput = array.cases.every(({ term }) => term.kind === 'variable' && term.provenance === 'input');
  if (!first || !second || !isInput) return countOf(itemsOf(array), evaluator);
  // Two elements that are the same id stand for an array of one.
  const [a, b] = [first, second].map(({ value }) => value.cases[0]?.term as Variable) as [Variable, Variable];
  return countOf([first, { ...second, when: and(second.when, not(same(a, b))) }, ...rest], evaluator);
}

/** `subject -> key`, a subscript, or a field of a record. */
export function fieldOf(subject: Value, key: string | undefined, evaluator: Evaluator): Value {
  return mapCases(subject, (written) => {
    const term = parsed(written);
    if (term.kind === 'claims') return claim(key, evaluator);
    if (term.kind === 'record') {
      if (key === undefined) return derive('->', [single(term)], evaluator);
      return term.row.isOpen || term.row.columns.includes(key) ? term.row.get(key) : NULL;
    }
    if (term.kind === 'list') {
      const item = term.items[Number(key) - 1] ?? term.items[0];
      return item ? ifElse(item.when, item.value, NULL) : NULL;
    }
    if (term.kind === 'constant') return NULL;
    if (term.side)
      return term.provenance === 'granted' && term.label !== 'id'
        ? claim(`${term.label}.${key}`, evaluator)
        : single(term);
    return ifElse(
      propagatesNull(single(term)),
      NULL,
      single(derivedFrom(term, `.${key}`, { label: term.isMetadata ? key : term.label })),
    );
  });
}

/** A variable's field. A record that was filled from one column holds just that value. */
export const memberOf = (record: Value, field: string): Value =>
  mapCases(record, (term) => {
    if (term.kind === 'record') return term.row.get(field);
    return term.kind === 'variable' && term.provenance === 'input' && term.column === undefined
      ? single(derivedFrom(term, `.${field}`))
      : single(term);
  });

export function withField(record: Value, field: string, value: Value): Value {
  const row = record.cases.map(({ term }) => (term.kind === 'record' ? term.row : undefined)).find(Boolean);
  const columns = [...new Set([...(row?.columns ?? []), field])];
  const shape = { columns, isOpen: row?.isOpen, table: row?.table };
  return recordOf(lazyRow(shape, (column) => (column === field ? value : memberOf(record, column))));
}

/** `object - key`. */
export function withoutFields(object: Value, keys: Value): Value {
  const dropped = itemsOf(keys).map(({ value }) => constantIn(value));
  return mapCases(object, (term) => {
    if (term.kind !== 'record') return single(term);
    const columns = term.row.columns.filter((column) => !dropped.includes(column));
    return recordOf({ columns, get: term.row.get });
  });
}

export function isAmong(value: Value, items: readonly Item[], test: (left: Value, right: Value) => Truth): Truth {
  let [yes, no] = [FALSE, TRUE];
  for (const { when, value: item } of items) {
    const result = test(value, item);
    yes = or(yes, and(when, result.yes));
    no = and(no, or(not(when), result.no));
  }
  return { yes, no };
}

/** `container @> part`. */
export function contains(container: Value, part: Value, evaluator: Evaluator): Truth {
  const term = part.cases.length === 1 && part.cases[0] ? parsed(part.cases[0].term) : undefined;
  const isEqual = (left: Value, right: Value): Truth => equals(left, right, evaluator);
  const tests =
    term?.kind === 'record'
      ? term.row.columns.map((key) => contains(fieldOf(container, key, evaluator), term.row.get(key), evaluator).yes)
      : term?.kind === 'constant'
        ? [or(isEqual(container, part).yes, isAmong(part, itemsOf(container), isEqual).yes)]
        : itemsOf(part).map(({ when, value }) =>
            or(
              not(when),
              value.cases[0]?.term.kind === 'record'
                ? any(itemsOf(container).map((item) => and(item.when, contains(item.value, value, evaluator).yes)))
                : isAmong(value, itemsOf(container), isEqual).yes,
            ),
          );
  const isDefined = not(or(propagatesNull(container), propagatesNull(part)));
  const yes = tests.reduce(and, isDefined);
  return { yes, no: and(isDefined, not(yes)) };
}

/** Text with an id in it stands for that id, unless it is about to be run. */
const weightOf = (term: Term): number =>
  term.kind === 'variable' && term.interpolatedArgument
    ? 20
    : term.kind === 'variable' && term.side && term.provenance !== 'unknown'
      ? 4.5
      : precedenceOf(term);

/** The result of any function or operator that only works on its operands. */
export function derive(name: string, operands: readonly Value[], evaluator: Evaluator, isStrict = true): Value {
  let reads = NO_READS;
  let subject: Value | undefined;
  let weight = -1;
  for (const operand of operands) {
    reads = mergeReads(reads, readsIn(operand));
    const own = Math.max(...operand.cases.map(({ term }) => weightOf(term)));
    if (own > weight) [subject, weight] = [operand, own];
  }
  const operation = `${name}(${operands.map((operand) => (operand === subject ? '' : keyOfValue(operand)))})`;
  const result = mapCases({ cases: (subject ?? NULL).cases, reads: NO_READS }, (term) => {
    if (term.kind !== 'variable') return evaluator.world.stored(operation);
    if (term.side) return name === '+' ? evaluator.world.freshId : single(term);
    return single(derivedFrom(term, operation, { isNotNull: true, isOpaque: true }));
  });
  return withReads(isStrict ? ifElse(any(operands.map(propagatesNull)), NULL, result) : result, reads);
}
