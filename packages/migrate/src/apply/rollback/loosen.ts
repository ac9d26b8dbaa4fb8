import { objectId, type SchemaGraph, type Table } from '@sbtools/schema';
import type { Refill } from './reversal.js';

export type Place = Pick<Refill, 'kind' | 'table' | 'column'>;

/** The schema without the constraints that would refuse the kept data while it is only partly back. */
export function loosened(graph: SchemaGraph, refills: readonly Place[]): SchemaGraph {
  const refilled = new Map<string, Place[]>();
  for (const refill of refills) {
    const id = objectId(refill.table.schema, refill.table.name);
    refilled.set(id, [...(refilled.get(id) ?? []), refill]);
  }
  const byId = new Map(graph.tables.map((table) => [table.id, table]));
  const refillsOf = (id: string): Place[] => {
    const parent = byId.get(id)?.partitionOf?.table;
    return [...(refilled.get(id) ?? []), ...(parent === undefined ? [] : refillsOf(parent))];
  };
  const isAffected = (id: string, columns: readonly string[]): boolean =>
    refillsOf(id).some(({ column }) => column === undefined || columns.includes(column));

  function loosen(table: Table): Table {
    const own = refillsOf(table.id);
    const isEmptied = (name: string): boolean =>
      own.some(({ kind, column }) => kind === 'dropColumn' && column === name);
    return {
      ...table,
      columns: table.columns.map((column) =>
        isEmptied(column.name) && !column.identity ? { ...column, nullable: true } : column,
      ),
      indexes: table.indexes.filter(
        ({ columns, dependsOn = [] }) => ![...columns, ...dependsOn.map(({ column }) => column ?? '')].some(isEmptied),
      ),
      constraints: table.constraints.filter(({ columns, references }) =>
        references
          ? !isAffected(table.id, columns) && !isAffected(references.table, references.columns)
          : !columns.some(isEmptied),
      ),
    };
  }
  return { ...graph, tables: graph.tables.map(loosen) };
}
