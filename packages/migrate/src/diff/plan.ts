import type { Key } from './action.js';
import { columnKey, tableKey } from './keys.js';
import type { ObjectChanges } from './object-changes.js';
import type { ObjectInfo, Pair, Plan } from './object-kind.js';

export interface PlanInputs extends Pick<Plan, 'from' | 'to' | 'lowLock'> {
  pairs: ReadonlyMap<Key, Pair>;
  changes: ObjectChanges;
  /** The objects that an earlier attempt found in a cycle. */
  split: ReadonlySet<Key>;
}

/** To break a cycle, a part that depends on other objects is created and dropped separately from its parent. */
export function needsOwnStatement(
  { kind }: Pair,
  { parent, table, dependsOn }: ObjectInfo,
  split: ReadonlySet<Key>,
): boolean {
  if (!kind.separable || parent === undefined) return false;
  if (table === undefined) return split.has(parent) && dependsOn.some((key) => key !== parent);
  const isOwn = (key: Key): boolean => key === tableKey(table) || key.startsWith(columnKey(table, ''));
  return (split.has(parent) || split.has(tableKey(table))) && !dependsOn.every(isOwn);
}

export function createPlan({ pairs, changes, split, ...sides }: PlanInputs): Plan {
  const changeOf: Plan['changeOf'] = (key) => changes.byKey.get(key);
  const plan: Plan = {
    ...sides,
    changeOf,
    isNew: (key) => changeOf(key) === 'created' || changeOf(key) === 'replaced',
    isGone: (key) => changeOf(key) === 'dropped' || changeOf(key) === 'replaced',
    isBlocking: (key) => changes.blocking.has(key),
    isSplit: (key) => split.has(key),
    isInline(key) {
      const pair = pairs.get(key);
      const parent = pair?.after?.info.parent;
      if (!pair?.after || parent === undefined || !plan.isNew(key) || !plan.isNew(parent)) return false;
      return pair.after.canInline(plan) && !needsOwnStatement(pair, pair.after.info, split);
    },
  };
  return plan;
}
