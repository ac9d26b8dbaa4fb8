import { type Index, objectId, qualifiedName, quoteIdent, type SchemaGraph, type Table } from '@sbtools/schema';
import type { MigrationOp } from '../../operations/index.js';
import { byId } from '../collections.js';
import { hasIndex, IndexedGraph } from '../indexed-graph.js';
import { relationName } from '../keys.js';
import { indexShape } from '../objects/indexes.js';
import { dependantsIn } from './rewrite.js';

/** An index or constraint that differs only in its name. Renaming it can lose nothing. */
export interface PartRename {
  kind: 'index' | 'constraint';
  table: string;
  schema: string;
  from: string;
  to: string;
}

function matches<Part extends { name: string }>(
  before: readonly Part[],
  after: readonly Part[],
  shapeOf: (part: Part) => string,
): [Part, Part][] {
  const [oldNames, newNames] = [before, after].map((parts) => new Set(parts.map(({ name }) => name)));
  const leaving = new Map(before.filter(({ name }) => !newNames?.has(name)).map((part) => [shapeOf(part), part]));
  if (leaving.size === 0) return [];
  return after.flatMap((part): [Part, Part][] => {
    const old = oldNames?.has(part.name) ? undefined : leaving.get(shapeOf(part));
    return old && leaving.delete(shapeOf(part)) ? [[old, part]] : [];
  });
}

export function findPartRenames(before: SchemaGraph, after: SchemaGraph): PartRename[] {
  const wanted = byId(after.tables);
  const found: PartRename[] = [];
  const inHierarchy = new Set(
    before.tables.flatMap((table) => [
      ...(table.inherits ?? []),
      ...(table.partitionOf ? [table.partitionOf.table] : []),
    ]),
  );
  for (const { id, schema, indexes, constraints } of before.tables) {
    const table = wanted.get(id);
    if (!table) continue;
    const add = (kind: PartRename['kind'], [old, part]: { name: string }[]): void => {
      if (old && part) found.push({ kind, table: id, schema, from: old.name, to: part.name });
    };
    for (const pair of matches<Index>(indexes, table.indexes, indexShape)) if (!pair[0].invalid) add('index', pair);
    for (const pair of matches(constraints, table.constraints, ({ definition }) => definition)) {
      // A check's copies in other tables share its name.
      if (hasIndex(pair[0]) || (!inHierarchy.has(id) && !pair[0].inherited)) add('constraint', pair);
    }
  }
  if (found.length === 0) return found;
  const { takenNames } = new IndexedGraph(before);
  return found.filter(({ schema, to }) => !takenNames.has(relationName(objectId(schema, to))));
}

function renameOnTable(table: Table, { kind, from, to }: PartRename): void {
  const part = (kind === 'index' ? table.indexes : table.constraints).find(({ name }) => name === from);
  if (part) part.name = to;
  if (table.clusteredOn === from) table.clusteredOn = to;
  if (typeof table.replicaIdentity === 'object' && table.replicaIdentity.index === from)
    table.replicaIdentity.index = to;
}

/** Changes `graph` as the statements that it gives would change the database. */
export function renameParts(graph: SchemaGraph, renames: readonly PartRename[]): MigrationOp[] {
  if (renames.length === 0) return [];
  const tables = byId(graph.tables);
  const ids = new Map<string, string>();
  const ops = renames.flatMap((rename): MigrationOp[] => {
    const { kind, schema, from, to } = rename;
    const table = tables.get(rename.table);
    if (!table) return [];
    const isIndexed =
      kind === 'index' || table.constraints.some((constraint) => constraint.name === from && hasIndex(constraint));
    renameOnTable(table, rename);
    if (isIndexed) ids.set(objectId(schema, from), objectId(schema, to));
    if (kind === 'constraint') ids.set(`${table.id}.${from}`, `${table.id}.${to}`);
    const sql =
      kind === 'constraint'
        ? `ALTER TABLE ${qualifiedName(table)} RENAME CONSTRAINT ${quoteIdent(from)} TO ${quoteIdent(to)}`
        : `ALTER INDEX ${qualifiedName({ schema, name: from })} RENAME TO ${quoteIdent(to)}`;
    const id = kind === 'constraint' ? `${table.id}.${from}` : objectId(schema, from);
    return [{ kind: 'renameObject', objectId: id, table: table.id, sql, reasons: ['ALTERS_OBJECT'] }];
  });
  for (const { constraints, indexes } of graph.tables) {
    for (const key of constraints) if (key.parentIndex) key.parentIndex = ids.get(key.parentIndex) ?? key.parentIndex;
    for (const index of indexes) if (index.parent) index.parent = ids.get(index.parent) ?? index.parent;
  }
  for (const dependency of dependantsIn(graph).flatMap(({ dependsOn = [] }) => dependsOn)) {
    if (['index', 'constraint'].includes(dependency.kind)) dependency.id = ids.get(dependency.id) ?? dependency.id;
  }
  return ops;
}
