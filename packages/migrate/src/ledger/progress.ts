import type { Adapter } from '@sbtools/postgres';
import { historyRows } from './history.js';
import { constant, row, withoutNulls } from './sql-values.js';

/** What is known of a step that was begun and that no single transaction covers. */
export interface InFlight {
  /** Of the step's SQL. */
  hash: string;
  /** The oids of what the step works on, as they were before it. */
  before?: number[];
  /** For a backfill: the key of the last row that is done, as text. */
  cursor?: string[];
  /** For a backfill: what `now()` gave in its first batch. */
  startedAt?: string;
}

/** How far a migration that commits more than once has come. It has a row only until it is applied. */
export interface Progress {
  migrationId: string;
  stepsDone: number;
  /** Of the SQL of the steps that are done, which must not change. */
  stepsHash: string;
  inFlight?: InFlight;
}

export async function listProgress(adapter: Adapter): Promise<Progress[]> {
  const history = await historyRows(adapter);
  if (!history) return [];
  const rows = await adapter.query<Progress>(`
    select migration_id as "migrationId", steps_done as "stepsDone", steps_hash as "stepsHash", in_flight as "inFlight"
    from _sbt.progress where ${history.condition} order by migration_id`);
  return rows.map(withoutNulls);
}

export const progressDeleteSql = (historyId: number, migrationId: string): string =>
  `delete from _sbt.progress where history_id = ${historyId} and migration_id = ${constant(migrationId)}`;

export function progressSql(historyId: number, { migrationId, stepsDone, stepsHash, inFlight }: Progress): string {
  if (stepsDone === 0 && !inFlight) return progressDeleteSql(historyId, migrationId);
  return `insert into _sbt.progress (history_id, migration_id, steps_done, steps_hash, in_flight)
    values ${row(historyId, migrationId, stepsDone, stepsHash, inFlight && JSON.stringify(inFlight))}
    on conflict (history_id, migration_id) do update set steps_done = excluded.steps_done, steps_hash = excluded.steps_hash,
      in_flight = excluded.in_flight, updated_at = excluded.updated_at`;
}
