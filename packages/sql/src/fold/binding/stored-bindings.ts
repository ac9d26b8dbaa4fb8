import type { StoreContents } from '../state/store.js';
import { BINDING, type Holder } from './bound-sql.js';

/** A copy of an object leaves out what is under a symbol, so a checkpoint lists the bindings beside their holders. */
export type Bindings = Map<Holder, string>;

/** Skipping these fields avoids most of the walk. */
const FIELDS_WITHOUT_BINDINGS = new Set(['origin', 'changedAt', 'definedAt', 'grants', 'dependsOn']);

export function listBindings({ objects }: StoreContents): Bindings {
  const bindings: Bindings = new Map();
  const visit = (holder: Holder): void => {
    const binding = holder[BINDING];
    if (binding) bindings.set(holder, typeof binding === 'string' ? binding : JSON.stringify(binding));
    for (const key in holder) {
      const value: unknown = Reflect.get(holder, key);
      if (typeof value !== 'object' || value === null || FIELDS_WITHOUT_BINDINGS.has(key)) continue;
      if (!Array.isArray(value)) visit(value);
      else for (const item of value) if (typeof item === 'object' && item !== null) visit(item);
    }
  };
  for (const byId of objects.values()) for (const object of byId.values()) visit(object as Holder);
  return bindings;
}

export function restoreBindings(bindings: Bindings): void {
  for (const [holder, binding] of bindings) holder[BINDING] = binding;
}
