import { isDeepStrictEqual } from 'node:util';
import type { PartChanges, SchemaParts } from '../../ledger/schema-parts.js';

const CONFLICT = Symbol('conflict');

type Fields = Record<string, unknown>;

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Lists of tables, columns, constraints, indexes, policies and grants, by what tells their items apart. */
function byIdentity(list: unknown): Fields | undefined {
  if (list === undefined) return {};
  if (!Array.isArray(list) || !list.every(isFields)) return undefined;
  const entries = list.map(
    (item) => [JSON.stringify([item.id, item.schema, item.name, item.grantee, item.column]), item] as const,
  );
  const fields = Object.fromEntries(entries);
  return Object.keys(fields).length === list.length ? fields : undefined;
}

function mergeFields(base: Fields, from: Fields, to: Fields, skipsMissing: boolean): Fields | typeof CONFLICT {
  const merged: Fields = {};
  for (const name of Object.keys({ ...base, ...to })) {
    const value = merge(base[name], from[name], to[name], skipsMissing);
    if (value === CONFLICT) return CONFLICT;
    if (value !== undefined) merged[name] = value;
  }
  return merged;
}

/** Makes the change from `from` to `to` in `base`, which may have been changed elsewhere. */
function merge(base: unknown, from: unknown, to: unknown, skipsMissing: boolean): unknown {
  if (isDeepStrictEqual(from, to) || isDeepStrictEqual(base, to)) return base;
  if (isDeepStrictEqual(base, from)) return to;
  if (isFields(base) && isFields(from) && isFields(to)) return mergeFields(base, from, to, skipsMissing);
  const [baseItems, fromItems, toItems] = [base, from, to].map(byIdentity);
  if (baseItems && fromItems && toItems) {
    const items = mergeFields(baseItems, fromItems, toItems, skipsMissing);
    return items === CONFLICT ? CONFLICT : Object.values(items);
  }
  return skipsMissing && base === undefined ? undefined : CONFLICT;
}

/**
 * A three-way merge of schema parts, down to single columns, indexes and attributes. With `skipsMissing`, a change to
 * something that `base` lacks is left out. Gives the changes to `base`, and the keys where both sides changed one thing.
 */
export function mergeParts(
  base: SchemaParts,
  from: PartChanges,
  to: PartChanges,
  { skipsMissing = false } = {},
): { changes: PartChanges; conflicts: string[] } {
  const changes: PartChanges = new Map();
  const conflicts: string[] = [];
  const parse = (text: string | null | undefined): unknown => (text ? JSON.parse(text) : undefined);
  for (const [key, text] of to) {
    const merged = merge(parse(base.get(key)), parse(from.get(key)), parse(text), skipsMissing);
    if (merged === CONFLICT) conflicts.push(key);
    else changes.set(key, merged === undefined ? null : JSON.stringify(merged));
  }
  return { changes, conflicts };
}
