import { append } from './collections.js';
import type { Blow, Facts, Fate, Pair } from './object-kind.js';
import type { Key } from './step.js';

export interface Fates {
  byKey: Map<Key, Fate>;
  /** What must be gone or converted before the plan can go on. */
  inTheWay: Set<Key>;
  /** For an object that is replaced because of another: that other's id. */
  causes: Map<Key, string>;
}

/** Decides what becomes of each object, following every replacement through all that depends on it. */
export function decideFates(pairs: readonly Pair[]): Fates {
  const fates: Fates = { byKey: new Map(), inTheWay: new Set(), causes: new Map() };
  const dependants = new Map<Key, Pair[]>();
  const claimed = new Set<Key>();
  for (const pair of pairs) {
    const fate = pair.both?.fate ?? (pair.after ? 'created' : 'dropped');
    fates.byKey.set(pair.key, fate);
    for (const key of pair.before?.facts.dependsOn ?? []) append(dependants, key, pair);
    if (fate === 'created' || fate === 'replaced') for (const name of pair.after?.facts.names ?? []) claimed.add(name);
  }

  const queue: [Facts, Blow][] = [];
  const blowsSeen = new Set<string>();
  function strike(facts: Facts, blow: Blow): void {
    if (blowsSeen.has(`${blow} ${facts.key}`)) return;
    blowsSeen.add(`${blow} ${facts.key}`);
    if (blow !== 'dropped') fates.inTheWay.add(facts.key);
    queue.push([facts, blow]);
  }

  for (const { key, before } of pairs) {
    const fate = fates.byKey.get(key);
    if (!before || fate === 'kept') continue;
    const isRemoved = fate === 'replaced' || before.facts.names?.some((name) => claimed.has(name));
    strike(before.facts, fate === 'converted' ? 'converted' : isRemoved ? 'removed' : 'dropped');
  }

  for (const [source, blow] of queue) {
    for (const { key, before, both } of dependants.get(source.key) ?? []) {
      if (!before || key === source.key) continue;
      if (!both) {
        if (blow !== 'dropped') strike(before.facts, 'removed');
        continue;
      }
      const losesParent = blow !== 'converted' && before.facts.parent === source.key;
      const fate = losesParent || fates.byKey.get(key) === 'replaced' ? 'replaced' : both.react(blow, source.key);
      if (fate === 'kept') continue;
      fates.byKey.set(key, fate);
      if (fate === 'replaced' && !fates.causes.has(key))
        fates.causes.set(key, fates.causes.get(source.key) ?? source.id);
      strike(before.facts, fate === 'converted' ? 'converted' : 'removed');
    }
  }
  return fates;
}
