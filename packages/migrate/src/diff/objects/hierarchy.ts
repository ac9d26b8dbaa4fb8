import type { Column, Table } from '@sbtools/schema';
import { qualifiedName } from '@sbtools/schema';
import { type IndexedGraph, parentsOf } from '../indexed-graph.js';
import { linkKey, tableKey } from '../keys.js';
import type { Plan } from '../object-kind.js';

export interface TableColumn {
  table: Table;
  column: Column;
}

export const columnsOf = ({ graph }: IndexedGraph): TableColumn[] =>
  graph.tables.flatMap((table) => table.columns.map((column) => ({ table, column })));

/** The parents that a table has both before and after, and whose changes therefore reach it by themselves. */
export const keptParents = (table: Table, plan: Plan): string[] =>
  parentsOf(table).filter((parent) => plan.changeOf(linkKey(table.id, parent)) === 'kept');

/** A table and the descendants that it has both before and after, which a change to it recurses into. */
export const withKeptDescendants = (table: Table, plan: Plan): Table[] => [
  table,
  ...(plan.to.children.get(table.id) ?? [])
    .filter((child) => keptParents(child, plan).includes(table.id))
    .flatMap((child) => withKeptDescendants(child, plan)),
];

/** Whether the plan makes the table with an INHERITS clause. */
export const isNewChild = (table: Table, plan: Plan): boolean =>
  table.inherits !== undefined && plan.isNew(tableKey(table.id));

/** The parents from which a table gets what the plan gives them. */
export const propagatingParents = (table: Table, plan: Plan): string[] =>
  isNewChild(table, plan) ? parentsOf(table) : keptParents(table, plan);

export function alterTable(table: Table, only = false): string {
  return `ALTER ${table.kind === 'foreign' ? 'FOREIGN ' : ''}TABLE ${only ? 'ONLY ' : ''}${qualifiedName(table)}`;
}

/** For a change that must not recurse into the table's children. */
export const alterOnly = (table: Table, plan: Plan): string =>
  alterTable(table, plan.from.children.has(table.id) || plan.to.children.has(table.id));

/** Whether the table may hold rows when the plan reaches it. */
export const hasRows = (table: Table, plan: Plan): boolean =>
  table.kind !== 'foreign' && plan.from.tables.has(table.id);

/**
 * Whether a change to the table may be spread over several transactions to spare its writers. Not while the table is
 * rebuilt or changes parents, which has to happen in one.
 */
export function canUseLowLock(table: Table, plan: Plan): boolean {
  if (!plan.lowLock || !hasRows(table, plan) || plan.isNew(tableKey(table.id))) return false;
  const kept = keptParents(table, plan).length;
  return [table, plan.from.tables.get(table.id) ?? table].every((version) => parentsOf(version).length === kept);
}

/** The same for a change that recurses: a child attached midway would miss the unfinished part. */
export const canUseLowLockInHierarchy = (table: Table, plan: Plan): boolean =>
  plan.to.withDescendants(table).every((member) => canUseLowLock(member, plan));

/** Whether a virtual column becomes an ordinary one, in a table that is not recreated. */
export const isMaterialized = (table: Table, column: Column, plan: Plan): boolean =>
  column.generated === undefined &&
  plan.from.column(table.id, column.name)?.virtual === true &&
  !plan.isNew(tableKey(table.id));

/** The parents that a table still has while its parts are dropped. One that is dropped itself is not detached first. */
export const parentsAtDrop = (table: Table, plan: Plan): string[] =>
  plan.isGone(tableKey(table.id)) ? parentsOf(table) : keptParents(table, plan);
