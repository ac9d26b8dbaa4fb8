import type { Fates } from './fates.js';
import { columnKey, tableKey } from './keys.js';
import type { Facts, Pair, Plan } from './object-kind.js';
import type { Key } from './step.js';

export interface Setting extends Pick<Plan, 'from' | 'to' | 'lowLock'> {
  pairs: ReadonlyMap<Key, Pair>;
  fates: Fates;
  /** The objects that an earlier attempt found in a cycle. */
  split: ReadonlySet<Key>;
}

/** A part of an object in a cycle gets statements of its own, if it is what ties that object to others. */
export function isSetApart({ kind }: Pair, { parent, table, dependsOn }: Facts, split: ReadonlySet<Key>): boolean {
  if (!kind.separable || parent === undefined) return false;
  if (table === undefined) return split.has(parent) && dependsOn.some((key) => key !== parent);
  const isOwn = (key: Key): boolean => key === tableKey(table) || key.startsWith(columnKey(table, ''));
  return (split.has(parent) || split.has(tableKey(table))) && !dependsOn.every(isOwn);
}

export function createPlan({ pairs, fates, split, ...sides }: Setting): Plan {
  const fateOf: Plan['fateOf'] = (key) => fates.byKey.get(key);
  const plan: Plan = {
    ...sides,
    fateOf,
    isNew: (key) => fateOf(key) === 'created' || fateOf(key) === 'replaced',
    isGone: (key) => fateOf(key) === 'dropped' || fateOf(key) === 'replaced',
    isInTheWay: (key) => fates.inTheWay.has(key),
    isSplit: (key) => split.has(key),
    isInline(key) {
      const pair = pairs.get(key);
      const parent = pair?.after?.facts.parent;
      if (!pair?.after || parent === undefined || !plan.isNew(key) || !plan.isNew(parent)) return false;
      return pair.after.canInline(plan) && !isSetApart(pair, pair.after.facts, split);
    },
  };
  return plan;
}
