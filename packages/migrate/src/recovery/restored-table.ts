import { objectId, type SchemaGraph, schemaGraph, type Table } from '@sbtools/schema';
import type { Definition } from './artifact.js';

/** A restore goes through two schemas: one to load the values into, and then the whole definition. */
export interface RestoreStages {
  bare: SchemaGraph;
  whole: SchemaGraph;
}

export const withMissing = <Item extends { id: string }>(present: Item[], wanted: readonly Item[]): Item[] => [
  ...present,
  ...wanted.filter((item) => !present.some(({ id }) => id === item.id)),
];

export const withNamed = <Item extends { name: string }>(present: Item[], wanted: readonly Item[]): Item[] => [
  ...present,
  ...wanted.filter((item) => !present.some(({ name }) => name === item.name)),
];

/** Gives back the foreign keys that a CASCADE took from other tables. */
export function withReferrers(tables: Table[], referrers: Definition['referrers']): Table[] {
  return tables.map((table) => {
    const own = referrers.filter((referrer) => referrer.table === table.id).map(({ constraint }) => constraint);
    const possible = own.filter(({ columns }) =>
      columns.every((name) => table.columns.some((column) => column.name === name)),
    );
    return possible.length > 0 ? { ...table, constraints: withNamed(table.constraints, possible) } : table;
  });
}

/** Gives back the views, functions, policies and triggers that went with a table or column, and its place in publications. */
export function withDependants(
  graph: SchemaGraph,
  dependants: Pick<Definition, 'views' | 'functions' | 'policies' | 'triggers' | 'publications'>,
): SchemaGraph {
  return withSchemas({
    ...graph,
    views: withMissing(graph.views, dependants.views),
    functions: withMissing(graph.functions, dependants.functions),
    policies: withMissing(graph.policies, dependants.policies),
    triggers: withMissing(graph.triggers, dependants.triggers),
    publications: graph.publications.map((publication) => {
      const before = dependants.publications.find(({ id }) => id === publication.id)?.tables ?? [];
      const missing = before.filter(
        ({ schema, name }) => !publication.tables.some((table) => table.schema === schema && table.name === name),
      );
      return { ...publication, tables: [...publication.tables, ...missing] };
    }),
  });
}

/** A schema that was dropped too comes back closed to everyone. */
export function withSchemas(graph: SchemaGraph): SchemaGraph {
  const needed = new Set(
    [...graph.tables, ...graph.types, ...graph.views, ...graph.functions, ...graph.sequences].map(
      ({ schema }) => schema,
    ),
  );
  const schemas = [...needed].map((name) => ({ id: name, name, owner: graph.migrationRole, grants: [] }));
  return schemaGraph({ ...graph, schemas: withMissing(graph.schemas, schemas) });
}

export function restoredTable(current: SchemaGraph, definition: Definition): RestoreStages {
  const known = new Set([...current.tables, ...definition.tables].map(({ id }) => id));
  const tables = definition.tables.map((table) => withParentsIn(known, table));
  const unchecked = tables.map((table) => ({
    ...table,
    constraints: table.constraints.filter((constraint) => constraint.type !== 'foreign_key' && !constraint.notValid),
  }));
  const bare = withSchemas({
    ...current,
    types: withMissing(current.types, definition.types),
    sequences: withMissing(current.sequences, definition.sequences),
    tables: withMissing(current.tables, unchecked),
  });
  const whole = withDependants(
    { ...bare, tables: withReferrers(withMissing(current.tables, tables), definition.referrers) },
    definition,
  );
  return { bare, whole };
}

/** A table whose parent is gone stands alone. */
function withParentsIn(known: ReadonlySet<string>, table: Table): Table {
  const parents = [...(table.inherits ?? []), ...(table.partitionOf ? [table.partitionOf.table] : [])];
  if (parents.every((id) => known.has(id))) return table;
  return {
    ...table,
    inherits: undefined,
    partitionOf: undefined,
    columns: table.columns.map((column) => ({ ...column, inherited: undefined })),
    constraints: table.constraints.map((constraint) => ({ ...constraint, inherited: undefined })),
    indexes: table.indexes.map((index) => ({ ...index, parent: undefined })),
  };
}

/** The rows alone, under another name and closed to every role. */
export function copiedTable(
  current: SchemaGraph,
  { tables: [original], types }: Definition,
  schema: string,
  name: string,
): RestoreStages {
  const columns = (original?.columns ?? []).map((column) => ({ name: column.name, type: column.type, nullable: true }));
  const table: Table = {
    id: objectId(schema, name),
    schema,
    name,
    owner: current.migrationRole,
    kind: 'table',
    columns,
    constraints: [],
    indexes: [],
    grants: [],
    rlsEnabled: true,
  };
  const bare = withSchemas({
    ...current,
    types: withMissing(current.types, types),
    tables: [...current.tables, table],
  });
  return { bare, whole: bare };
}
