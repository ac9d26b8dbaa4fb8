import {
  type Dependency,
  objectId,
  parseTypeName,
  type SchemaGraph,
  type Table,
  tableIdOf,
  type UserType,
} from '@sbtools/schema';
import type { Definition } from './artifact.js';

/** A table's partitions and inheritance children, at any depth. */
export function descendantsOf(tables: readonly Table[], id: string): Table[] {
  const children = tables.filter((table) => table.partitionOf?.table === id || table.inherits?.includes(id));
  return children.flatMap((child) => [child, ...descendantsOf(tables, child.id)]);
}

type Dependants = Pick<SchemaGraph, 'views' | 'functions' | 'policies' | 'triggers'>;

/** What CASCADE takes along with the objects that `isDropped` picks, at any depth. */
export function dependantsOf(graph: Dependants, isDropped: (dependency: Dependency) => boolean): Dependants {
  const reached = new Set<string>();
  const depends = ({ dependsOn = [] }: { dependsOn?: Dependency[] }): boolean =>
    dependsOn.some((dependency) => isDropped(dependency) || reached.has(dependency.id));
  for (let size = -1; size !== reached.size; ) {
    size = reached.size;
    for (const object of [...graph.views, ...graph.functions]) if (depends(object)) reached.add(object.id);
  }
  return {
    views: graph.views.filter(({ id }) => reached.has(id)),
    functions: graph.functions.filter(({ id }) => reached.has(id)),
    policies: graph.policies.filter(depends),
    triggers: graph.triggers.filter((trigger) => depends(trigger) || reached.has(tableIdOf(trigger))),
  };
}

/** Picks out of a graph what it would take to create one table again. */
export function definitionOf(graph: SchemaGraph, id: string): Definition | undefined {
  const table = graph.tables.find((each) => each.id === id);
  if (!table) return undefined;
  const tables = [table, ...(table.kind === 'partitioned' ? descendantsOf(graph.tables, id) : [])];
  const ids = new Set(tables.map((each) => each.id));
  const dependants = dependantsOf(graph, (dependency) => ids.has(dependency.id));
  return {
    ...dependants,
    tables,
    policies: graph.policies.filter((policy) => ids.has(tableIdOf(policy)) || dependants.policies.includes(policy)),
    triggers: graph.triggers.filter((trigger) => ids.has(tableIdOf(trigger)) || dependants.triggers.includes(trigger)),
    sequences: graph.sequences.filter((sequence) => ids.has(sequence.ownedBy?.table ?? '')),
    types: [...new Set(table.columns.flatMap((column) => typesBehind(graph, column.type)))],
    referrers: graph.tables
      .filter((other) => !ids.has(other.id))
      .flatMap((other) =>
        other.constraints
          .filter((constraint) => constraint.references?.table === id && !constraint.inherited)
          .map((constraint) => ({ table: other.id, constraint })),
      ),
    publications: graph.publications
      .map((publication) => ({
        ...publication,
        tables: publication.tables.filter(({ schema, name }) => ids.has(objectId(schema, name))),
      }))
      .filter((publication) => publication.tables.length > 0),
  };
}

/** Gives nothing for the sequence of an identity column, which cannot exist by itself. */
export function sequenceDefinition(graph: SchemaGraph, id: string): Definition | undefined {
  const sequences = graph.sequences.filter((sequence) => sequence.id === id);
  const rest = {
    tables: [],
    policies: [],
    triggers: [],
    types: [],
    referrers: [],
    views: [],
    functions: [],
    publications: [],
  };
  return sequences.length > 0 ? { ...rest, sequences } : undefined;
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
