import type { Index, Table, View } from '@sbtools/schema';
import type { Change, ChangeOf, Name, ObjectRef, Uses } from '../changes/index.js';
import type { Catalog } from '../fold/catalog.js';
import { alterEffects } from './alter-effects.js';
import { referencedBy } from './constraint-effects.js';
import { type Effect, familyOf, isTable, locked, withPartitions, worked } from './effect.js';
import { defaultPartitionEffects, defaultPartitionOf } from './partition-effects.js';
import { isLookup } from './proofs.js';

/** The locks that a change takes, and the tables that it scans or rewrites, given the schema just before it. */
export function effectsOf(change: Change, catalog: Catalog): Effect[] {
  const family = (name: Name): Table[] => {
    const table = catalog.table(name);
    return table ? familyOf(table, catalog) : [];
  };
  switch (change.kind) {
    case 'alterTable': {
      const table = catalog.table(change.table);
      return table ? alterEffects(change, table, catalog) : [];
    }
    case 'createTable':
      return creationEffects(change, catalog);
    case 'createIndex':
      return indexEffects(change, catalog);
    case 'createView':
      return change.materialized && !change.withNoData ? readEffects(change.query, catalog) : [];
    case 'createTrigger': {
      const table = catalog.table(change.table);
      return table ? locked(withPartitions(table, catalog), 'ShareRowExclusive') : [];
    }
    case 'createPolicy':
    case 'alterPolicy':
      return locked([catalog.table(change.table)], 'AccessExclusive');
    case 'drop':
      return dropEffects(change, catalog);
    case 'rename':
    case 'setSchema':
      if (change.object.type === 'column') return locked(family(change.object.table), 'AccessExclusive');
      return change.object.type === 'index' ? [] : locked([tableOf(change.object, catalog)], 'AccessExclusive');
    case 'alterDomain':
      return domainEffects(change, catalog);
    case 'data':
      return writeEffects(change, catalog);
    case 'select':
      return readEffects(change.uses, catalog);
    case 'truncate':
      return worked(truncatedTables(change, catalog), 'AccessExclusive', 'rewrite', 'truncate');
    case 'lock':
      return locked(change.tables.flatMap(family), change.mode);
    case 'reindex':
      return reindexEffects(change, catalog);
    case 'vacuum':
      return change.full
        ? worked(change.tables.flatMap(family), 'AccessExclusive', 'rewrite', 'vacuumFull')
        : locked(change.tables.flatMap(family), 'ShareUpdateExclusive');
    case 'cluster':
      return worked(change.table ? family(change.table) : [], 'AccessExclusive', 'rewrite', 'vacuumFull');
    case 'refresh':
      return refreshEffects(change, catalog);
    default:
      return [];
  }
}

function tableOf(object: ObjectRef, catalog: Catalog): Table | undefined {
  if (object.type === 'table') return catalog.table(object);
  return 'table' in object ? catalog.table(object.table) : undefined;
}

/** The tables behind these relations, through any views. */
function tablesRead(relations: readonly (Name | string)[], catalog: Catalog): Table[] {
  const views = new Set<View>();
  const pending = [...relations];
  const tables: Table[] = [];
  for (const name of pending) {
    const [table, view] = [catalog.table(name), catalog.view(name)];
    if (table) tables.push(...familyOf(table, catalog));
    if (view && !view.materialized && !views.has(view) && views.add(view))
      pending.push(...(view.dependsOn ?? []).map(({ id }) => id));
  }
  return [...new Set(tables)];
}

const readEffects = ({ relations = [] }: Uses, catalog: Catalog): Effect[] =>
  worked(tablesRead(relations, catalog), 'AccessShare', 'scan', 'query');

function writeEffects(change: ChangeOf<'data'>, catalog: Catalog): Effect[] {
  const table = catalog.table(change.table);
  const scans = table && change.verb !== 'insert' && change.verb !== 'copy' && !isLookup(change, table, catalog);
  return [
    ...(scans ? worked(familyOf(table, catalog), 'RowExclusive', 'scan', 'query') : locked([table], 'RowExclusive')),
    ...readEffects(change.uses, catalog),
  ];
}

function creationEffects(change: ChangeOf<'createTable'>, catalog: Catalog): Effect[] {
  if (catalog.table(catalog.idFor(change.table))) return [];
  const parent = change.partitionOf && catalog.table(change.partitionOf.table);
  return [
    ...locked(
      change.constraints.flatMap((constraint) => referencedBy(constraint, catalog)),
      'ShareRowExclusive',
    ),
    ...(parent
      ? [
          ...locked([parent], 'AccessExclusive'),
          ...defaultPartitionEffects(parent, change.partitionOf?.bound ?? '', catalog),
        ]
      : []),
    ...(change.query && !change.withNoData ? readEffects(change.query, catalog) : []),
  ];
}

function indexEffects(change: ChangeOf<'createIndex'>, catalog: Catalog): Effect[] {
  const relation = catalog.table(change.table) ?? catalog.view(change.table);
  if (!relation) return [];
  const lock = change.concurrently ? 'ShareUpdateExclusive' : 'Share';
  if (change.name !== undefined && catalog.index({ schema: relation.schema, name: change.name }))
    return locked([relation], lock);
  if (!isTable(relation) || relation.kind !== 'partitioned' || change.only)
    return worked([relation], lock, 'scan', 'index');
  // A partition's own index with the same keys is attached, not built again.
  const keys = change.keys.map((key) => key.column).join();
  const isAlike = (index: Index): boolean =>
    index.columns.join() === keys &&
    index.method === change.method &&
    index.unique === (change.unique ?? false) &&
    (index.predicate === undefined) === (change.where === undefined);
  return familyOf(relation, catalog).flatMap((table) =>
    table.indexes.some((index) => !index.parent && isAlike(index))
      ? locked([table], lock)
      : worked([table], lock, 'scan', 'index'),
  );
}

function dropEffects({ object, concurrently }: ChangeOf<'drop'>, catalog: Catalog): Effect[] {
  if (object.type === 'index')
    return locked([catalog.index(object)?.relation], concurrently ? 'ShareUpdateExclusive' : 'AccessExclusive');
  const table = tableOf(object, catalog);
  if (!table) return [];
  if (object.type === 'policy' || object.type === 'trigger') {
    const members = object.type === 'policy' ? catalog.policies(table.id) : catalog.triggers(table.id);
    return members.some(({ name }) => name === object.name) ? locked([table], 'AccessExclusive') : [];
  }
  const parent = table.partitionOf && catalog.table(table.partitionOf.table);
  const neighbours = [
    ...table.constraints.map(({ references }) => references && catalog.table(references.table)),
    ...catalog.referencing(table.id).map((referrer) => referrer.table),
    ...(parent ? [parent, defaultPartitionOf(parent, catalog)] : []),
  ];
  return locked([...withPartitions(table, catalog), ...neighbours], 'AccessExclusive');
}

/** With CASCADE, also every table that refers to one of them. */
export function truncatedTables({ tables, cascade }: ChangeOf<'truncate'>, catalog: Catalog): Table[] {
  const emptied = new Map(tables.flatMap((name) => catalog.table(name) ?? []).map((table) => [table.id, table]));
  const alone = new Set(tables.filter(({ only }) => only).map((name) => catalog.table(name)?.id));
  for (const { id } of emptied.values()) {
    const reached = [
      ...(alone.has(id) ? [] : catalog.children(id)),
      ...(cascade ? catalog.referencing(id).map(({ table }) => table) : []),
    ];
    for (const table of reached) emptied.set(table.id, table);
  }
  return [...emptied.values()];
}

function domainEffects(change: ChangeOf<'alterDomain'>, catalog: Catalog): Effect[] {
  const domain = catalog.type(change.type);
  if (domain?.kind !== 'domain') return [];
  const scans =
    (change.action === 'addConstraint' && !change.constraint.notValid) ||
    (change.action === 'setNotNull' && domain.nullable) ||
    change.action === 'validateConstraint';
  if (!scans) return [];
  const types = new Set([domain.id]);
  const tables = new Set<Table | undefined>();
  for (const id of types) {
    for (const user of catalog.dependants({ kind: 'type', id })) {
      if (user.kind === 'type') types.add(user.id);
      if (user.kind === 'table') tables.add(catalog.table(user.id));
    }
  }
  return worked([...tables], 'Share', 'scan', 'domainConstraint');
}

function reindexEffects({ target, name, concurrently }: ChangeOf<'reindex'>, catalog: Catalog): Effect[] {
  const relation =
    name && (target === 'index' ? catalog.index(name)?.relation : target === 'table' ? catalog.table(name) : undefined);
  const relations = relation && isTable(relation) ? withPartitions(relation, catalog) : [relation];
  return worked(relations, concurrently ? 'ShareUpdateExclusive' : 'Share', 'scan', 'reindex');
}

function refreshEffects({ view: name, concurrently, withNoData }: ChangeOf<'refresh'>, catalog: Catalog): Effect[] {
  const view = catalog.view(name);
  if (withNoData) return locked([view], 'AccessExclusive');
  const sources = tablesRead(
    (view?.dependsOn ?? []).map(({ id }) => id),
    catalog,
  );
  // Nothing writes to a materialized view, so the concurrent form's lock stops no one.
  return [
    ...(concurrently ? locked([view], 'Exclusive') : worked([view], 'AccessExclusive', 'rewrite', 'refresh')),
    ...worked(sources, 'AccessShare', 'scan', 'query'),
  ];
}
