import type { SchemaGraph, Table } from '@sbtools/schema';
import type { Project } from '@sbtools/sdk';
import { SbtError } from '@sbtools/sdk/errors';
import { RUNNERS } from './detect.js';
import type { HistoryTable } from './history-table.js';
import { locateHistory } from './order.js';
import type { Runner } from './runner.js';

/** The tables under their default names. */
export const HISTORY_TABLES: readonly HistoryTable[] = Object.values(RUNNERS).flatMap(
  ({ historyTable }) => historyTable ?? [],
);

export const fitsColumns = ({ columns, laterColumns = [] }: HistoryTable, found: readonly string[]): boolean =>
  columns.every((name) => found.includes(name)) &&
  found.every((name) => columns.includes(name) || laterColumns.includes(name));

/** A runner's table, under the name that `historyTable` in config gives it. */
export function configuredHistoryTable(
  { historyTable: table }: Runner,
  configured: string | false | undefined,
): HistoryTable | undefined {
  if (!table || configured === false) return undefined;
  if (configured === undefined) return table;
  // With no schema given, only a schema of the runner's own is kept, so that each tenant can have its table.
  const [name = '', schema = table.schema === 'public' ? undefined : table.schema] = configured.split('.').reverse();
  return { ...table, name, schema, isConfigured: true, sessionSchema: undefined };
}

/** Undefined also for a project whose migrations cannot be found, since a comparison of two databases needs none. */
export function projectHistoryTable(project: Pick<Project, 'sources' | 'config'>): HistoryTable | undefined {
  try {
    const { runner } = locateHistory(project.sources({ allowMissing: true }), project.config.layout);
    return configuredHistoryTable(runner, project.config.historyTable);
  } catch (error) {
    if (error instanceof SbtError) return undefined;
    throw error;
  }
}

/**
 * A schema without the runners' own tables, their sequences, and a schema that holds nothing else. A table is known by its
 * name and its columns together. `own` is the project's, which may have another name.
 */
export function withoutHistoryTables(graph: SchemaGraph, own?: HistoryTable): SchemaGraph {
  const known = own ? [own, ...HISTORY_TABLES] : HISTORY_TABLES;
  const definitionOf = ({ name, columns }: Table): HistoryTable | undefined =>
    known.find(
      (table) =>
        table.name === name &&
        fitsColumns(
          table,
          columns.map((column) => column.name),
        ),
    );
  const found = graph.tables.flatMap((table) => {
    const definition = definitionOf(table);
    if (!definition) return [];
    const companions = graph.tables.filter(
      ({ schema, name }) =>
        schema === definition.schema && schema === table.schema && definition.companions?.includes(name),
    );
    return [table, ...companions].map(({ id, schema }) => ({ id, ownSchema: definition.schema === schema && schema }));
  });
  if (found.length === 0) return graph;
  const ids = new Set(found.map(({ id }) => id));
  const rest: SchemaGraph = {
    ...graph,
    tables: graph.tables.filter(({ id }) => !ids.has(id)),
    sequences: graph.sequences.filter(({ ownedBy }) => !ownedBy || !ids.has(ownedBy.table)),
    policies: graph.policies.filter(({ table }) => !ids.has(table)),
    triggers: graph.triggers.filter(({ table }) => !ids.has(table)),
  };
  const used = new Set(
    Object.values(rest)
      .flat()
      .map((object) => typeof object === 'object' && 'schema' in object && object.schema),
  );
  const isRunners = (name: string): boolean => name !== 'public' && found.some(({ ownSchema }) => ownSchema === name);
  return { ...rest, schemas: graph.schemas.filter(({ name }) => used.has(name) || !isRunners(name)) };
}
