import type { Adapter } from '@sbtools/postgres';
import { type Column, qualifiedName, quoteIdent, type SchemaGraph, type Table } from '@sbtools/schema';
import { originalColumn } from '../../ledger/lineage.js';
import { advanceSequence, sequencePosition } from '../../recovery/sequences.js';
import { idOf, type UndoPlan } from './plan.js';
import { attempt } from './tolerant-sql.js';

/** The sequence that numbers a column, as SQL. */
function sequenceOf(
  graph: SchemaGraph,
  table: Table,
  { identitySequence, dependsOn = [] }: Column,
): string | undefined {
  if (identitySequence) return qualifiedName({ schema: table.schema, name: identitySequence.name });
  const sequence = graph.sequences.find(({ id }) => dependsOn.some((dependency) => dependency.id === id));
  return sequence && qualifiedName(sequence);
}

const oidOf = async (adapter: Adapter, sequence: string): Promise<number | null> =>
  (await adapter.query<{ oid: number | null }>('select to_regclass($1)::oid as oid', [sequence]))[0]?.oid ?? null;

/**
 * A sequence that the rollback creates must not give a number again that its replacement has given since, as when a
 * serial column was made an identity. Call this first, and the function that it gives last.
 */
export async function rememberPositions(adapter: Adapter, plan: UndoPlan): Promise<() => Promise<void>> {
  const columns: { table: Table; column: Column; sequence: string; oid: number | null; position: string | null }[] = [];
  for (const table of plan.goal.tables) {
    const line = plan.tables.find(({ original }) => original && idOf(original) === table.id);
    const now = plan.start.tables.find(({ id }) => id === (line ? idOf(line.name) : table.id));
    if (line && JSON.stringify(now) === JSON.stringify(table)) continue;
    for (const column of table.columns) {
      const sequence = sequenceOf(plan.goal, table, column);
      if (!sequence) continue;
      const present =
        now?.columns.find(({ name }) => (line && originalColumn(line, name)) === column.name) ??
        now?.columns.find(({ name }) => name === column.name);
      const replacement = now && present && sequenceOf(plan.start, now, present);
      const position = replacement ? await attempt(adapter, () => sequencePosition(adapter, replacement)) : null;
      columns.push({
        table,
        column,
        sequence,
        oid: await oidOf(adapter, replacement ?? sequence),
        position: position ?? null,
      });
    }
  }
  return async () => {
    for (const { table, column, sequence, oid, position } of columns) {
      if (oid === (await oidOf(adapter, sequence))) continue;
      await advanceSequence(adapter, sequence, position);
      // Numbers may have been drawn between reading the position and locking the table.
      const ends =
        position === null
          ? []
          : await attempt(adapter, () =>
              adapter.query<{ ends: (string | null)[] }>(
                `select array[min(${quoteIdent(column.name)}), max(${quoteIdent(column.name)})]::bigint[]::text[] as ends from ${qualifiedName(table)}`,
              ),
            );
      for (const end of ends?.[0]?.ends ?? []) await advanceSequence(adapter, sequence, end);
    }
  };
}
