import { type Column, type Dependency, type SchemaGraph, schemaGraph, type Table } from '@sbtools/schema';
import { namesIn } from '../diff/index.js';
import type { Definition } from './artifact.js';
import { dependantsOf, descendantsOf, typesBehind } from './definition.js';
import { type RestoreStages, withDependants, withMissing, withNamed, withReferrers } from './restored-table.js';

/** Sets the column on a table and on all that inherit from it. */
function withColumn(current: SchemaGraph, definition: Definition, tableId: string, column: Column): SchemaGraph {
  const descendants = new Set(descendantsOf(current.tables, tableId));
  const inherited: Column = { ...column, inherited: true, grants: undefined, comment: undefined };
  const set = (table: Table, value: Column): Table => ({
    ...table,
    columns: withNamed(
      table.columns.map((each) => (each.name === value.name ? value : each)),
      [value],
    ),
  });
  return schemaGraph({
    ...current,
    types: withMissing(current.types, typesBehind(definition, column.type)),
    sequences: withMissing(
      current.sequences,
      definition.sequences.filter(({ ownedBy }) => ownedBy?.table === tableId && ownedBy.column === column.name),
    ),
    tables: current.tables.map((table) => {
      if (table.id === tableId) return set(table, column);
      return descendants.has(table) ? set(table, inherited) : table;
    }),
  });
}

/** The column as it was, with the constraints, indexes and dependent objects that went with it. */
export function restoredColumn(
  current: SchemaGraph,
  definition: Definition,
  tableId: string,
  column: Column,
): RestoreStages {
  const bare = withColumn(current, definition, tableId, { ...column, nullable: column.identity === undefined });
  const whole = withColumn(current, definition, tableId, column);
  const [original] = definition.tables;
  // Definitions hold the table's name, so after a rename only the column itself can come back.
  if (original?.id !== tableId) return { bare, whole };

  const usesColumn = (part: { columns?: string[]; dependsOn?: Dependency[] }): boolean =>
    part.columns?.includes(column.name) === true ||
    part.dependsOn?.some((each) => each.id === tableId && each.column === column.name) === true;
  const tables = whole.tables.map((table) => {
    const before = definition.tables.find(({ id }) => id === table.id);
    if (!before) return table;
    const indexes = before.indexes.filter((index) => usesColumn(index) || index.include?.includes(column.name));
    return {
      ...table,
      constraints: withNamed(table.constraints, before.constraints.filter(usesColumn)),
      indexes: withNamed(table.indexes, indexes),
    };
  });
  const referrers = definition.referrers.filter(({ constraint }) =>
    constraint.references?.columns.includes(column.name),
  );
  const dependants = dependantsOf(definition, (each) => each.id === tableId && each.column === column.name);
  // A publication loses a table along with a column that its column list or row filter names.
  const publications = definition.publications.filter((publication) =>
    publication.tables.some(
      ({ columns = [], where = '' }) => columns.includes(column.name) || namesIn(where).has(column.name),
    ),
  );
  const triggers = withMissing(dependants.triggers, definition.triggers.filter(usesColumn));
  return {
    bare,
    whole: withDependants(
      { ...whole, tables: withReferrers(tables, referrers) },
      { ...dependants, triggers, publications },
    ),
  };
}

/** A column of the old type and nothing else: beside the present one, or in its place. */
export function retypedColumn(
  current: SchemaGraph,
  definition: Definition,
  tableId: string,
  column: Column,
): RestoreStages {
  const present = current.tables.find(({ id }) => id === tableId)?.columns.find(({ name }) => name === column.name);
  const retyped = present
    ? { ...present, type: column.type, collation: column.collation, default: column.default }
    : { name: column.name, type: column.type, collation: column.collation, nullable: true };
  const bare = withColumn(current, definition, tableId, retyped);
  return { bare, whole: bare };
}
