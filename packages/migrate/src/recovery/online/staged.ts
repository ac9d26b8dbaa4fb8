import type { SchemaGraph } from '@sbtools/schema';
import type { MigrationOp, OpKind } from '../../operations/index.js';
import { TEMPORARY_PREFIX } from './cleanup.js';

/**
 * Columns, indexes and constraints that were built under temporary names while writes went on. Each stands in for an
 * operation of the final transaction, which then only has to rename it.
 */
export class StagedObjects {
  private readonly adoptions = new Map<string, string>();
  /** Why an operation is known to fail. */
  private readonly failures = new Map<string, unknown>();

  add(kind: OpKind, objectId: string, adoptionSql: string): void {
    this.adoptions.set(`${kind} ${objectId}`, adoptionSql);
  }

  fail(kind: OpKind, objectId: string, error: unknown): void {
    this.failures.set(`${kind} ${objectId}`, error);
  }

  has(kind: OpKind, objectId: string): boolean {
    return this.adoptions.has(`${kind} ${objectId}`);
  }

  get firstFailure(): unknown {
    return this.failures.values().next().value;
  }

  /** What to run for an operation. It throws the error of one that is known to fail. */
  sqlFor({ kind, objectId, sql }: Pick<MigrationOp, 'kind' | 'objectId' | 'sql'>): string {
    const key = `${kind} ${objectId}`;
    if (this.failures.has(key)) throw this.failures.get(key);
    return this.adoptions.get(key) ?? sql;
  }
}

const permanent = <Item extends { name: string }>(items: Item[]): Item[] =>
  items.filter(({ name }) => !name.startsWith(TEMPORARY_PREFIX));

export const withoutTemporaryObjects = (graph: SchemaGraph): SchemaGraph => ({
  ...graph,
  types: permanent(graph.types),
  tables: graph.tables.map((table) => ({
    ...table,
    columns: permanent(table.columns),
    constraints: permanent(table.constraints),
    indexes: permanent(table.indexes),
  })),
});
