import type { Table } from '@sbtools/schema';
import type { Catalog } from '../fold/catalog.js';
import { type Effect, familyOf, locked, worked } from './effect.js';
import { isProvedInBound, isProvedOutOfBound } from './proofs.js';

export const defaultPartitionOf = (parent: Table, catalog: Catalog): Table | undefined =>
  catalog.children(parent.id).find(({ partitionOf }) => partitionOf?.bound.toUpperCase() === 'DEFAULT');

/** A new partition must not claim rows that the default one holds. */
export function defaultPartitionEffects(parent: Table, bound: string, catalog: Catalog): Effect[] {
  const fallback = defaultPartitionOf(parent, catalog);
  if (fallback && isProvedOutOfBound(fallback, parent, bound, catalog)) return locked([fallback], 'AccessExclusive');
  return fallback ? worked(familyOf(fallback, catalog), 'AccessExclusive', 'scan', 'attach') : [];
}

const indexKeysOf = (table: Table): string[] =>
  [...table.constraints.filter(({ type }) => type === 'primary_key' || type === 'unique'), ...table.indexes].map(
    ({ columns }) => columns.join(),
  );

export function attachEffects(parent: Table, partition: Table, bound: string, catalog: Catalog): Effect[] {
  const fits =
    bound.toUpperCase() === 'DEFAULT'
      ? catalog
          .children(parent.id)
          .every(({ partitionOf }) => isProvedOutOfBound(partition, parent, partitionOf?.bound ?? '', catalog))
      : isProvedInBound(partition, parent, bound, catalog);
  const lacksIndex = indexKeysOf(parent).some((key) => !indexKeysOf(partition).includes(key));
  const family = familyOf(partition, catalog);
  const isReady = fits && !lacksIndex;
  return [
    ...locked([parent], 'ShareUpdateExclusive'),
    ...(isReady ? locked(family, 'AccessExclusive') : worked(family, 'AccessExclusive', 'scan', 'attach')),
    ...defaultPartitionEffects(parent, bound, catalog),
  ];
}
