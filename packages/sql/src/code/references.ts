import type { Expr, Instruction, Query } from './model.js';

export interface Named {
  name: string;
  schema?: string;
}

/** What a piece of logic refers to, at any depth. */
export interface References {
  relations: Named[];
  calls: Named[];
  /** The last part of each path. */
  columns: string[];
  /** Its string constants. */
  strings: string[];
  hasSubquery: boolean;
}

const known = new WeakMap<object, References>();

export function referencesOf(root: Expr | Query | Instruction[] | undefined): References {
  const cached = root && known.get(root);
  if (cached) return cached;
  const found: References = { relations: [], calls: [], columns: [], strings: [], hasSubquery: false };
  const pending: unknown[] = [root];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== 'object' || value === null) continue;
    if (Array.isArray(value)) {
      for (const item of value) pending.push(item);
      continue;
    }
    const { table, call, schema, path, as } = value as {
      table?: string;
      call?: unknown;
      schema?: string;
      path?: string[];
      as?: string;
    };
    if (table !== undefined) found.relations.push({ name: table, schema });
    if (typeof call === 'string') found.calls.push({ name: call, schema });
    if ('value' in value && typeof value.value === 'string') found.strings.push(value.value);
    if (as) found.hasSubquery = true;
    if (path) found.columns.push(path.at(-1) ?? '');
    else for (const child of Object.values(value)) if (typeof child === 'object') pending.push(child);
  }
  if (root) known.set(root, found);
  return found;
}
