import { overlaps } from '../collections.js';
import {
  addUsage,
  emptyUsage,
  identifiesCaller,
  isChosenByCaller,
  type Slot,
  type Usage,
  usesCaller,
} from './flows.js';
import { EMAIL, type Kind, primaryKeyOf, USER, uniqueKeysOf } from './kinds.js';
import type { ColumnModel, Model, TableModel } from './model.js';

const keysOf = ({ columns }: TableModel): ColumnModel[] => columns.filter(({ kind, slot }) => kind === slot);
const referencesOf = ({ columns }: TableModel): ColumnModel[] =>
  columns.filter(({ kind, slot }) => kind !== undefined && kind !== slot);

function isUniqueOver({ table }: TableModel, columns: readonly ColumnModel[]): boolean {
  return uniqueKeysOf(table).some((key) => key.every((name) => columns.some((column) => column.name === name)));
}

function findPeople({ tables, personKinds }: Model): void {
  personKinds.add(USER).add(EMAIL);
  for (const table of tables.values()) {
    const users = table.columns.filter(({ kind }) => kind === USER);
    table.isPerPerson = users.some((column) => isUniqueOver(table, [column]));
  }
}

/** Tables in which the code looks the caller up. A document with an owner is looked up too, but grants only itself. */
function findGrantTables(model: Model): void {
  const { flows, personKinds, kinds } = model;
  const tables = [...model.tables.values()];
  const asking = (usages: Usage[]): Set<string> => usages.filter(usesCaller).reduce(addUsage, emptyUsage()).reads;
  const byPolicies = asking(tables.flatMap(({ policies }) => policies.map(({ usage }) => usage)));
  const byOthers = asking([...model.routines, ...model.views, ...tables].map(({ usage }) => usage));
  const keyed = new Set(tables.flatMap(referencesOf).map(({ kind }) => kind));
  for (const table of tables) {
    const lookups = table.columns.filter(
      ({ kind, slot }) => personKinds.has(kind ?? '') && flows.of(slot).compared.size > 0,
    );
    if (lookups.length === 0 || table.bucket) continue;
    const isRelation = table.isPerPerson || isUniqueOver(table, referencesOf(table));
    const isEntity = keysOf(table).some(({ slot }) => keyed.has(kinds.get(slot)));
    const isList = !isEntity && (byPolicies.has(table.id) || !table.columns.some(isFreeText));
    table.grantsAccess = byOthers.has(table.id) && (isRelation || isList);
  }
}

const isFreeText = ({ family, kind, use }: ColumnModel): boolean =>
  family === 'text' && kind === undefined && use === 'content';

/** A membership names a tenant, but also a role. A role is compared with constants, or only joined to its own list. */
function namesTenant(
  model: Model,
  membership: TableModel,
  { slot, kind = '' }: ColumnModel,
  seeded: Set<string>,
): boolean {
  const { flows, kinds, tableOf } = model;
  const holders = [...kinds].flatMap(([each, its]) => (its === kind ? each : []));
  if (holders.some((each) => flows.of(each).tested.size > 0) && model.columns.get(slot)?.family !== 'uuid')
    return false;
  const { isCorrelated, compared } = flows.of(slot);
  if (isCorrelated) return true;
  if (compared.size > 0) return !seeded.has(tableOf.get(kind)?.id ?? '') && model.columns.get(slot)?.family !== 'enum';
  return holders.some((each) => {
    const table = tableOf.get(each);
    return table !== membership && table?.policies.some(({ usage }) => usage.reads.has(membership.id));
  });
}

function findTenants(model: Model, seeded: Set<string>): void {
  const { kinds, personKinds, tenantKinds, flows, columns } = model;
  for (const table of model.tables.values()) {
    for (const column of table.grantsAccess ? table.columns : []) {
      const { kind, slot } = column;
      const isOwnKey = kind === slot && primaryKeyOf(table.table).join() === column.name;
      if (kind === undefined || isOwnKey || personKinds.has(kind)) continue;
      if (namesTenant(model, table, column, seeded)) tenantKinds.add(kind);
    }
  }
  const isClaimed = (slot: Slot): boolean =>
    identifiesCaller(slot) && [...flows.of(slot).compared].some((other) => columns.has(other));
  for (const [slot, kind] of kinds) {
    const column = columns.get(slot);
    const isSecret = isChosenByCaller(slot) && columns.get(kind)?.family === 'text' && isUniqueKey(model, kind);
    // A uuid that rows share and code looks them up by is someone's, even with no table to say whose.
    const isBareOwner = slot === kind && column?.family === 'uuid' && !isUniqueKey(model, kind);
    if (!personKinds.has(kind) && ((isClaimed(slot) && !isSecret) || isBareOwner)) tenantKinds.add(kind);
  }
}

/** It tells rows apart by itself, or within a tenant or partition, as `id` does in the key `(tenant_id, id)`. */
function isUniqueKey({ tableOf, columns, personKinds }: Model, slot: Slot): boolean {
  const [table, column] = [tableOf.get(slot), columns.get(slot)];
  if (!table || !column) return false;
  const key = table.columns.filter(({ name }) => primaryKeyOf(table.table).includes(name));
  const isInKey = key.includes(column) && !key.some(({ kind }) => personKinds.has(kind ?? ''));
  return isInKey || isUniqueOver(table, [column]);
}

/** A key that nothing refers to, that cannot be counted up to, and whose row is good only for getting something else. */
function isSecretKey(model: Model, table: TableModel, key: ColumnModel): boolean {
  const isReferredTo = [...model.columns.values()].some((other) => other !== key && other.kind === key.slot);
  if (isReferredTo || key.family === 'integer') return false;
  if (key.family === 'text' || !primaryKeyOf(table.table).includes(key.name)) return true;
  const granting = new Set(
    [...model.tables.values()]
      .flatMap((other) => (other.grantsAccess && other !== table ? other.links : []))
      .map(({ slot }) => slot),
  );
  const isRedeemed = table.links.some(({ slot }) => overlaps(model.flows.of(slot).copiedTo, granting));
  const hasContent = table.columns.some((column) => isFreeText(column) || ['decimal', 'json'].includes(column.family));
  return !table.grantsAccess && (isRedeemed || !hasContent);
}

/** Fills in whose rows each table holds. `seeded` are the tables that the migrations put rows in. */
export function inferOwnership(model: Model, seeded: Set<string>): void {
  const { ownedKinds, personKinds, tenantKinds } = model;
  const tables = [...model.tables.values()];
  findPeople(model);
  for (const table of tables.filter(({ isPerPerson }) => isPerPerson))
    for (const { slot } of keysOf(table)) if (isUniqueKey(model, slot)) personKinds.add(slot);
  findGrantTables(model);
  findTenants(model, seeded);

  for (const kind of [...personKinds, ...tenantKinds]) ownedKinds.add(kind);
  const holdsOwned = (kind: Kind | undefined): boolean => ownedKinds.has(kind ?? '');
  for (let before = -1; before !== ownedKinds.size; ) {
    before = ownedKinds.size;
    for (const table of tables) {
      table.isOwned = table.columns.some(({ kind }) => holdsOwned(kind));
      if (table.isOwned) for (const { slot } of keysOf(table)) if (isUniqueKey(model, slot)) ownedKinds.add(slot);
    }
  }

  for (const table of tables) {
    for (const column of table.columns) {
      if (column.use === 'structured') continue;
      if (column.kind === column.slot && isUniqueKey(model, column.slot)) column.use = 'key';
      else if (holdsOwned(column.kind)) column.use = 'link';
    }
    table.links = table.columns.filter(({ use }) => use === 'link');
    table.isTenant = table.columns.some(({ use, slot }) => use === 'key' && tenantKinds.has(slot));
  }
  for (const table of tables)
    for (const key of table.columns.filter(({ use, slot }) => use === 'key' && !personKinds.has(slot)))
      if (!table.bucket && isSecretKey(model, table, key)) model.secretKinds.add(key.slot);
}
