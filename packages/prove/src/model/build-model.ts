import { type Table, tableIdOf } from '@sbtools/schema';
import type { Parser } from '@sbtools/sql/text';
import { unique } from '../collections.js';
import { bucketTableId, type Catalog, FILES } from './catalog.js';
import { CodeReader } from './code-reader.js';
import { addUsage, columnSlot, emptyUsage, type Usage } from './flows.js';
import { type ColumnOf, inferKinds, USER } from './kinds.js';
import { labelsOf } from './labels.js';
import { type ColumnModel, type Model, parentsOf, type TableModel } from './model.js';
import { inferOwnership } from './ownership.js';
import { type PolicyModel, readPolicies } from './policies.js';

/** The first rows that the migrations put in each table, by column. */
export type SeedRows = ReadonlyMap<string, readonly ReadonlyMap<string, string | null>[]>;

/** Reads the project's code and works out, from structure alone, what each column is and whose each row is. */
export function buildModel(catalog: Catalog, parser: Parser, seeds: SeedRows): Model {
  const { graph } = catalog;
  const reader = new CodeReader(catalog, parser);
  const { flows } = reader;
  const { byTable, buckets } = readPolicies(catalog, reader);
  const functions = new Map(graph.functions.filter(({ extension }) => !extension).map((each) => [each.id, each]));
  const triggerUsage = (id: string): Usage[] =>
    graph.triggers.flatMap((trigger) => {
      const [routine, on] = [functions.get(trigger.function), catalog.tables.get(id) ?? catalog.views.get(id)];
      return tableIdOf(trigger) === id && routine && on ? [reader.trigger(routine, on)] : [];
    });

  function tableModel(id: string, table: Table, policies: PolicyModel[] = byTable.get(id) ?? []): TableModel {
    const columns = table.columns.map((column): ColumnModel => {
      if (column.default !== undefined) reader.columnDefault(table, column.name, column.default);
      const slot = columnSlot(catalog.rootOf(id), column.name);
      return { ...column, slot, family: catalog.familyOf(column.type), use: 'content', labels: [] };
    });
    const usage = [...policies.map((each) => each.usage), ...triggerUsage(table.id)].reduce(addUsage, emptyUsage());
    const flags = { isOwned: false, isPerPerson: false, isTenant: false, grantsAccess: false };
    return { id, table, columns, links: [], policies, usage, ...flags };
  }
  const tables = [...catalog.tables.values()].flatMap((table): TableModel[] => {
    if (table.id !== FILES) return [tableModel(table.id, table)];
    return buckets.map((id) => ({
      ...tableModel(bucketTableId(id), table),
      bucket: { id, isPublic: graph.buckets.find((bucket) => bucket.id === id)?.public },
    }));
  });
  const views = [...catalog.views.values()].map((view) => {
    const { usage, shown } = reader.view(view);
    return { id: view.id, view, shown, usage: triggerUsage(view.id).reduce(addUsage, usage) };
  });
  const routines = [...functions.values()]
    .filter(({ kind, returns }) => kind === 'function' && !returns.endsWith('trigger'))
    .map((routine) => ({ id: routine.id, routine, usage: reader.routine(routine) }));

  const roots = tables.filter(({ table }) => !table.partitionOf);
  const declared = new Map<string, ColumnOf>(
    roots.flatMap(({ table, columns }) => columns.map((column) => [column.slot, { table, column }] as const)),
  );
  const files = roots.filter(({ bucket }) => bucket).flatMap(({ columns }) => columns);
  for (const { slot, name } of files) if (name.startsWith('owner')) flows.copy(USER, slot);
  const paths = files.filter(({ name }) => name === 'name').map(({ slot }) => slot);
  const model: Model = {
    catalog,
    flows,
    tables: new Map(tables.map((table) => [table.id, table])),
    views,
    routines,
    columns: new Map(roots.flatMap(({ columns }) => columns.map((column) => [column.slot, column] as const))),
    tableOf: new Map(roots.flatMap((table) => table.columns.map(({ slot }) => [slot, table] as const))),
    kinds: inferKinds(catalog, flows, declared, paths),
    ownedKinds: new Set(),
    personKinds: new Set(),
    tenantKinds: new Set(),
    secretKinds: new Set(),
    usedSlots: [...tables, ...views, ...routines].map(({ usage }) => usage).reduce(addUsage, emptyUsage()).slots,
  };

  const columns = tables.flatMap((table) => table.columns.map((column) => ({ table, column })));
  for (const { column } of columns) column.kind = model.kinds.get(column.slot);
  for (const { table, column } of columns) {
    const hasParts = flows.of(column.slot).parts.size > 0 && ['json', 'text'].includes(column.family);
    if (paths.includes(column.slot) || (hasParts && column.kind === undefined)) column.use = 'structured';
    else if (column.kind === undefined && labelsOf(model, table, column, seeds).length > 0) column.use = 'label';
  }
  inferOwnership(model, new Set(seeds.keys()));
  for (const path of paths) model.ownedKinds.add(path);
  for (const { table, column } of columns) {
    if (paths.includes(column.kind ?? '') && column.use === 'content') column.use = 'link';
    if (column.use !== 'label' && column.use !== 'content') continue;
    column.labels = labelsOf(model, table, column, seeds);
    if (column.labels.length > 0) column.use = 'label';
  }
  for (const table of tables) table.links = table.columns.filter(({ use }) => use === 'link');
  for (const { usage } of [...tables, ...views, ...routines]) addIndirectUsage(model, usage);
  return { ...model, tables: parentsFirst(model) };
}

/** Reading a table runs its policies, and writing it runs its triggers too. */
function addIndirectUsage({ tables }: Model, usage: Usage): void {
  const touched = new Set([...usage.reads, ...usage.writes]);
  for (const id of touched) {
    if (id === FILES) for (const table of tables.values()) if (table.bucket) usage.reads.add(table.id);
    const table = tables.get(id);
    const own = usage.writes.has(id) && table ? [table.usage] : (table?.policies.map((each) => each.usage) ?? []);
    for (const each of own) {
      addUsage(usage, each);
      for (const next of [...each.reads, ...each.writes]) touched.add(next);
    }
  }
}

function parentsFirst(model: Model): Model['tables'] {
  const ordered = new Map<string, TableModel>();
  const entered = new Set<TableModel>();
  function visit(table: TableModel): void {
    if (entered.has(table)) return;
    entered.add(table);
    const sources = table.columns.flatMap(({ kind }) => model.tableOf.get(kind ?? '') ?? []);
    const partitions = [...model.tables.values()].filter((other) => other.table.partitionOf?.table === table.id);
    for (const parent of unique([...parentsOf(model, table), ...sources, ...partitions])) visit(parent);
    ordered.set(table.id, table);
  }
  for (const table of model.tables.values()) visit(table);
  return ordered;
}
