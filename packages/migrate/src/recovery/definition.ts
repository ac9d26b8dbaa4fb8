import { objectId, parseTypeName, type SchemaGraph, type Table, tableIdOf, type UserType } from '@sbtools/schema';
import type { Definition } from './artifact.js';

/** A table's partitions and heirs, at any depth. */
export function descendantsOf(tables: readonly Table[], id: string): Table[] {
  const children = tables.filter((table) => table.partitionOf?.table === id || table.inherits?.includes(id));
  return children.flatMap((child) => [child, ...descendantsOf(tables, child.id)]);
}

/** Picks out of a graph what it would take to make one table again. */
export function definitionOf(graph: SchemaGraph, id: string): Definition | undefined {
  const table = graph.tables.find((each) => each.id === id);
  if (!table) return undefined;
  const tables = [table, ...(table.kind === 'partitioned' ? descendantsOf(graph.tables, id) : [])];
  const ids = new Set(tables.map((each) => each.id));
  return {
    tables,
    policies: graph.policies.filter((policy) => ids.has(tableIdOf(policy))),
    triggers: graph.triggers.filter((trigger) => ids.has(tableIdOf(trigger))),
    sequences: graph.sequences.filter((sequence) => ids.has(sequence.ownedBy?.table ?? '')),
    types: [...new Set(table.columns.flatMap((column) => typesBehind(graph, column.type)))],
    referrers: graph.tables
      .filter((other) => !ids.has(other.id))
      .flatMap((other) =>
        other.constraints
          .filter((constraint) => constraint.references?.table === id && !constraint.inherited)
          .map((constraint) => ({ table: other.id, constraint })),
      ),
  };
}

/** The user's types that a column of this type needs. */
export function typesBehind(graph: Pick<SchemaGraph, 'types'>, typeName: string): UserType[] {
  const { schema, name } = parseTypeName(typeName);
  const type = schema === undefined ? undefined : graph.types.find(({ id }) => id === objectId(schema, name));
  if (!type) return [];
  const parts = type.kind === 'composite' ? type.attributes.map((attribute) => attribute.type) : [];
  if (type.kind === 'domain') parts.push(type.baseType);
  if (type.kind === 'range') parts.push(type.subtype);
  return [type, ...parts.flatMap((part) => typesBehind(graph, part))];
}
