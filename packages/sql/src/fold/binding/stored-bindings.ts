import type { StoreContents } from '../state/store.js';
import { BINDING, type Binding, bindingOf } from './bound-sql.js';

/** A copy of an object leaves out what is under a symbol, so a checkpoint lists the bindings beside their holders. */
export type Bindings = [holder: object, binding: Binding][];

export function listBindings({ objects }: StoreContents): Bindings {
  const bindings: Bindings = [];
  const visit = (holder: object): void => {
    const binding = bindingOf(holder);
    if (binding) bindings.push([holder, binding]);
    for (const value of Object.values(holder)) if (typeof value === 'object' && value !== null) visit(value);
  };
  for (const byId of objects.values()) for (const object of byId.values()) visit(object);
  return bindings;
}

export function restoreBindings(bindings: Bindings): void {
  for (const [holder, binding] of bindings) (holder as { [BINDING]?: Binding })[BINDING] = binding;
}
