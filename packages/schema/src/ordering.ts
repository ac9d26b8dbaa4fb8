import type { SchemaGraph } from './graph/index.js';

/** Orders by code unit, so that output does not depend on the machine's locale. */
export function compareText(left: string, right: string): number {
  if (left === right) return 0;
  return left < right ? -1 : 1;
}

export function sortedBy<Item>(items: Iterable<Item>, key: (item: Item) => string): Item[] {
  return [...items].sort((left, right) => compareText(key(left), key(right)));
}

/** A graph with the given lists sorted by id, and the others empty. */
export function schemaGraph(parts: Partial<SchemaGraph> = {}): SchemaGraph {
  const byId = <Item extends { id: string }>(items: Item[] = []): Item[] => sortedBy(items, (item) => item.id);
  return {
    ...parts,
    formatVersion: 1,
    schemas: byId(parts.schemas),
    extensions: byId(parts.extensions),
    types: byId(parts.types),
    sequences: byId(parts.sequences),
    tables: byId(parts.tables),
    views: byId(parts.views),
    functions: byId(parts.functions),
    triggers: byId(parts.triggers),
    policies: byId(parts.policies),
    publications: byId(parts.publications),
    defaultPrivileges: byId(parts.defaultPrivileges),
    roles: byId(parts.roles),
    buckets: byId(parts.buckets),
    others: byId(parts.others),
  };
}
