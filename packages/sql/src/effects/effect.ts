import type { Table, View } from '@sbtools/schema';
import type { LockMode } from '../changes/index.js';
import { LOCK_MODES } from '../changes/lock-modes.js';
import type { Catalog } from '../fold/catalog.js';

/** Why a table's rows are read or written again. */
export type Cause =
  | 'index'
  | 'reindex'
  | 'check'
  | 'foreignKey'
  | 'key'
  | 'keyOnNullable'
  | 'exclusion'
  | 'validate'
  | 'enforce'
  | 'notNull'
  | 'requiredColumn'
  | 'type'
  | 'typeRecheck'
  | 'volatileDefault'
  | 'sequenceColumn'
  | 'generatedColumn'
  | 'domainColumn'
  | 'domainConstraint'
  | 'storage'
  | 'vacuumFull'
  | 'refresh'
  | 'attach'
  | 'truncate'
  | 'query';

/** What a change does to one table or materialized view. */
export interface Effect {
  table: Table | View;
  lock: LockMode;
  work?: 'scan' | 'rewrite';
  cause?: Cause;
}

export const strongerLock = (left: LockMode, right: LockMode = left): LockMode =>
  LOCK_MODES.indexOf(left) >= LOCK_MODES.indexOf(right) ? left : right;

export const blocksWrites = (lock: LockMode): boolean => LOCK_MODES.indexOf(lock) >= LOCK_MODES.indexOf('Share');

export const isTable = (relation: Table | View): relation is Table => 'constraints' in relation;

/** A table with its partitions and inheriting tables, at any depth. */
export function familyOf(table: Table, catalog: Catalog): Table[] {
  const family = new Map([[table.id, table]]);
  for (const { id } of family.values()) for (const child of catalog.children(id)) family.set(child.id, child);
  return [...family.values()];
}

/** Indexes and keys reach partitions, but not inheriting tables. */
export const withPartitions = (table: Table, catalog: Catalog): Table[] =>
  table.kind === 'partitioned' ? familyOf(table, catalog) : [table];

export const locked = (tables: readonly (Table | View | undefined)[], lock: LockMode): Effect[] =>
  tables.filter((table) => table !== undefined).map((table) => ({ table, lock }));

/** A partitioned or foreign table has no rows of its own to work on. */
export const worked = (
  tables: readonly (Table | View | undefined)[],
  lock: LockMode,
  work: Effect['work'],
  cause: Cause,
): Effect[] =>
  locked(tables, lock).map((effect) =>
    isTable(effect.table) && effect.table.kind !== 'table' ? effect : { ...effect, work, cause },
  );
