import type { Table } from '@sbtools/schema';
import type { Change } from '../changes/index.js';
import type { Catalog } from '../fold/catalog.js';

/** For ALTER TYPE … DROP ATTRIBUTE: the tables that store values of the type, inside other types too. Each loses a part of them. */
export function tablesLosingAttribute(change: Change, catalog: Catalog): Table[] {
  const type =
    change.kind === 'alterTable' &&
    change.action === 'dropColumn' &&
    !catalog.table(change.table) &&
    catalog.type(change.table);
  if (!type) return [];
  const types = new Set([type.id]);
  const tables = new Set<Table>();
  for (const id of types) {
    for (const dependant of catalog.dependants({ kind: 'type', id })) {
      const table = dependant.kind === 'table' && catalog.table(dependant.id);
      if (table) tables.add(table);
      else if (dependant.kind === 'type') types.add(dependant.id);
    }
  }
  return [...tables];
}
