import type { Adapter } from '@sbtools/postgres';
import { historyRows } from './history.js';
import { epochMs, row, withoutNulls } from './sql-values.js';

/** A change to the history other than applying a migration. */
export interface Correction {
  migrationId: string;
  action: 'rolled back' | 'marked applied' | 'marked reverted' | 'edit accepted' | 'step skipped' | 'step reopened';
  madeAt: Date;
  madeBy: string;
  ticket?: string;
}

export const correctionSql = (
  historyId: number,
  migrationId: string,
  action: Correction['action'],
  ticket?: string,
): string =>
  `insert into _sbt.corrections (history_id, migration_id, action, ticket) values ${row(historyId, migrationId, action, ticket)}`;

/** Rollbacks and repairs, oldest first. */
export async function listCorrections(adapter: Adapter): Promise<Correction[]> {
  const history = await historyRows(adapter);
  if (!history) return [];
  const rows = await adapter.query<Omit<Correction, 'madeAt'> & { madeAt: number }>(`
    select migration_id as "migrationId", action, ${epochMs('made_at')} as "madeAt", made_by as "madeBy",
      ${history.since2('ticket')} as ticket
    from _sbt.corrections where ${history.condition} order by id`);
  return rows.map((found) => ({ ...withoutNulls(found), madeAt: new Date(found.madeAt) }));
}
