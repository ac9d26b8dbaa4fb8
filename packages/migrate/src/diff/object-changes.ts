import type { Key } from './action.js';
import { append } from './collections.js';
import type { ChangeType, DependencyEvent, ObjectInfo, Pair } from './object-kind.js';

export interface ObjectChanges {
  byKey: Map<Key, ChangeType>;
  /** Objects that must be dropped or converted before the plan can continue. */
  blocking: Set<Key>;
  /** For an object that is replaced because of another: that other's id. */
  causes: Map<Key, string>;
}

/** Decides each object's change, and propagates replacements to its dependants. */
export function decideChanges(pairs: readonly Pair[]): ObjectChanges {
  const changes: ObjectChanges = { byKey: new Map(), blocking: new Set(), causes: new Map() };
  const dependants = new Map<Key, Pair[]>();
  const claimed = new Set<Key>();
  for (const pair of pairs) {
    const change = pair.both?.change ?? (pair.after ? 'created' : 'dropped');
    changes.byKey.set(pair.key, change);
    for (const key of pair.before?.info.dependsOn ?? []) append(dependants, key, pair);
    if (change === 'created' || change === 'replaced')
      for (const name of pair.after?.info.names ?? []) claimed.add(name);
  }

  const queue: [ObjectInfo, DependencyEvent][] = [];
  const seen = new Set<string>();
  function propagate(info: ObjectInfo, event: DependencyEvent): void {
    if (seen.has(`${event} ${info.key}`)) return;
    seen.add(`${event} ${info.key}`);
    if (event !== 'dropped') changes.blocking.add(info.key);
    queue.push([info, event]);
  }

  for (const { key, before } of pairs) {
    const change = changes.byKey.get(key);
    if (!before || change === 'kept') continue;
    const isRemoved = change === 'replaced' || before.info.names?.some((name) => claimed.has(name));
    propagate(before.info, change === 'converted' ? 'converted' : isRemoved ? 'removed' : 'dropped');
  }

  for (const [source, event] of queue) {
    for (const { key, before, both } of dependants.get(source.key) ?? []) {
      if (!before || key === source.key) continue;
      if (!both) {
        if (event !== 'dropped') propagate(before.info, 'removed');
        continue;
      }
      const losesParent = event !== 'converted' && before.info.parent === source.key;
      const change = losesParent || changes.byKey.get(key) === 'replaced' ? 'replaced' : both.react(event, source.key);
      if (change === 'kept') continue;
      changes.byKey.set(key, change);
      if (change === 'replaced' && !changes.causes.has(key))
        changes.causes.set(key, changes.causes.get(source.key) ?? source.id);
      propagate(before.info, change === 'converted' ? 'converted' : 'removed');
    }
  }
  return changes;
}
