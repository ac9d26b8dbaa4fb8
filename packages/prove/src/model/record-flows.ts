import { type Flows, segmentKey } from './flows.js';
import { constantsOf, itemsOf, scalars, type Term } from './terms.js';

export function recordComparison(flows: Flows, left: readonly Term[], right: readonly Term[]): void {
  for (const [terms, others] of [
    [left, right],
    [right, left],
  ] as const) {
    const paths = others.filter(isPath);
    for (const { pieces = [] } of paths) recordPath(flows, terms, pieces);
    const plain = scalars(others.filter((other) => !paths.includes(other)));
    for (const { slot, clause } of scalars(terms.filter((term) => !isPath(term)))) {
      if (slot === undefined) continue;
      const facts = flows.of(slot);
      for (const item of constantsOf(plain).flatMap(itemsOf)) if (item !== '') facts.tested.add(item);
      for (const other of plain) {
        if (other.slot === undefined) continue;
        flows.compare(slot, other.slot);
        facts.isSelfCompared ||= other.slot === slot && other.clause === clause;
        facts.isCorrelated ||= other.clause !== clause;
      }
    }
  }
}

export function recordCopy(flows: Flows, from: readonly Term[], to: readonly Term[]): void {
  for (const { slot } of to) {
    if (slot === undefined) continue;
    for (const { entries = [] } of from.flatMap((term) => term.pieces?.flat() ?? [term]))
      for (const [key, terms] of entries) recordCopy(flows, terms, [{ slot: flows.part(slot, key) }]);
    for (const source of scalars(from.filter(({ pieces }) => !pieces))) {
      if (source.slot !== undefined) flows.copy(source.slot, slot);
      else if (source.constant) flows.of(slot).assigned.add(source.constant);
    }
  }
}

const isPath = ({ pieces }: Term): boolean => constantsOf(pieces?.flat()).some((text) => text.includes('/'));

/** Compares each segment of `subject` with what stands between the slashes of a pattern such as `'a/' || id || '/%'`. */
function recordPath(flows: Flows, subject: readonly Term[], pieces: readonly Term[][]): void {
  const segments: Term[][] = [[]];
  for (const piece of pieces) {
    const [text] = constantsOf(piece);
    if (text === undefined) segments.at(-1)?.push(...piece);
    for (const [index, constant] of (text?.split('/') ?? []).entries()) {
      if (index > 0) segments.push([]);
      if (/^[^%]+$/.test(constant)) segments.at(-1)?.push({ constant });
    }
  }
  for (const [index, terms] of segments.entries()) {
    if (terms.length === 0) continue;
    const parts = scalars(subject).flatMap(({ slot, clause }) =>
      slot === undefined ? [] : [{ slot: flows.part(slot, segmentKey(index + 1)), clause }],
    );
    recordComparison(flows, parts, terms);
  }
}
