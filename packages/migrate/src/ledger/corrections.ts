import type { Adapter } from '@sbtools/postgres';
import { hasLedger } from './set-up.js';
import { epochMs, row } from './sql-values.js';

/** A change to the history other than applying a migration. */
export interface Correction {
  migrationId: string;
  action: 'rolled back' | 'marked applied' | 'marked reverted' | 'edit accepted' | 'step skipped' | 'step reopened';
  madeAt: Date;
  madeBy: string;
}

export const correctionSql = (migrationId: string, action: Correction['action']): string =>
  `insert into _sbt.corrections (migration_id, action) values ${row(migrationId, action)}`;

/** Rollbacks and repairs, oldest first. */
export async function listCorrections(adapter: Adapter): Promise<Correction[]> {
  if (!(await hasLedger(adapter))) return [];
  const rows = await adapter.query<Omit<Correction, 'madeAt'> & { madeAt: number }>(`
    select migration_id as "migrationId", action, ${epochMs('made_at')} as "madeAt", made_by as "madeBy"
    from _sbt.corrections order by id`);
  return rows.map((found) => ({ ...found, madeAt: new Date(found.madeAt) }));
}
