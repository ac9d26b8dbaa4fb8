import type { Adapter } from '@sbtools/postgres';
import { withoutHistoryTables } from '@sbtools/runners';
import { plural } from '@sbtools/sdk';
import { joinSchema } from '../../ledger/schema-parts.js';
import { partsAfter, readStoredSnapshots } from '../../ledger/snapshots.js';
import type { PlanOptions } from '../options.js';
import { type Problem, plainCommand } from '../problem.js';
import type { PendingState } from './pending.js';

/** The ledger outlives a schema that is dropped and made again, and would pass its files over as applied. */
export async function emptiedSchemaProblem(
  adapter: Adapter,
  { history, graph, entries }: Omit<PendingState, 'pending'>,
  { command = plainCommand }: PlanOptions,
): Promise<Problem | undefined> {
  const { schema } = history.path;
  const isThere = (table: { schema: string }): boolean => table.schema === schema;
  const newest = entries.findLast(({ applied }) => applied);
  if (newest?.applied?.source !== 'sbt' || withoutHistoryTables(graph).tables.some(isThere)) return undefined;
  const stored = await readStoredSnapshots(adapter);
  const made = withoutHistoryTables(joinSchema(partsAfter(stored))).tables.filter(isThere);
  if (made.length === 0) return undefined;
  return {
    code: 'SCHEMA_EMPTIED',
    message: `The schema ${schema} has no tables, though its migrations are recorded as applied and left ${plural(made.length, 'table')}`,
    hint: `If it was dropped on purpose, make every file pending again: ${command('migrate repair --start-over')}`,
  };
}
