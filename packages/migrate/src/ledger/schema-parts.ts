import { qualifiedName, type SchemaGraph, schemaGraph } from '@sbtools/schema';

/**
 * A schema cut into parts that change independently: a relation with its policies and triggers, the overloads of a
 * function, a type, and so on. Each value is the JSON of a graph that holds only that part.
 */
export type SchemaParts = Map<string, string>;

/** The parts that differ from an earlier schema. Null stands for one that is gone. */
export type PartChanges = Map<string, string | null>;

export type PartKind = 'relation' | 'routine' | 'type';

export const partKey = (kind: PartKind, object: { schema: string; name: string }): string =>
  `${kind} ${qualifiedName(object)}`;

const OWN_PARTS = ['schemas', 'extensions', 'publications', 'defaultPrivileges', 'roles', 'buckets', 'others'] as const;

/** Takes a whole graph, or some of its lists. */
export function splitSchema(graph: Partial<SchemaGraph>): SchemaParts {
  const parts = new Map<string, Record<string, unknown[]>>();
  function add(key: string, list: keyof SchemaGraph, item: unknown): void {
    const part = parts.get(key) ?? {};
    part[list] ??= [];
    part[list].push(item);
    parts.set(key, part);
  }
  const sorted = schemaGraph(graph);
  for (const list of ['tables', 'views', 'sequences'] as const) {
    for (const item of sorted[list]) add(partKey('relation', item), list, item);
  }
  for (const list of ['policies', 'triggers'] as const) {
    for (const item of sorted[list]) add(partKey('relation', { schema: item.schema, name: item.table }), list, item);
  }
  for (const item of sorted.functions) add(partKey('routine', item), 'functions', item);
  for (const item of sorted.types) add(partKey('type', item), 'types', item);
  for (const list of OWN_PARTS) {
    for (const item of sorted[list]) add(`${list} ${item.id}`, list, item);
  }
  const texts = new Map([...parts].map(([key, part]) => [key, JSON.stringify(part)]));
  const { formatVersion, postgresVersion, migrationRole } = graph;
  return formatVersion ? texts.set('graph', JSON.stringify({ formatVersion, postgresVersion, migrationRole })) : texts;
}

export function joinSchema(parts: SchemaParts): SchemaGraph {
  const joined: Record<string, unknown> = {};
  for (const text of parts.values()) {
    for (const [field, value] of Object.entries<unknown>(JSON.parse(text))) {
      const list = joined[field];
      if (Array.isArray(list) && Array.isArray(value)) list.push(...value);
      else joined[field] = value;
    }
  }
  return schemaGraph(joined);
}

/** Looks only at `keys` when they are given. */
export function changedParts(from: SchemaParts, to: SchemaParts, keys?: Iterable<string>): PartChanges {
  const changes: PartChanges = new Map();
  for (const key of keys ?? [...from.keys(), ...to.keys()]) {
    if (from.get(key) !== to.get(key)) changes.set(key, to.get(key) ?? null);
  }
  return changes;
}

export function applyPartChanges(parts: SchemaParts, changes: PartChanges): void {
  for (const [key, text] of changes) {
    if (text === null) parts.delete(key);
    else parts.set(key, text);
  }
}
