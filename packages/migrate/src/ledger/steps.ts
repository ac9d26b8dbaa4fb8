import type { Adapter } from '@sbtools/postgres';
import { redactSecrets } from '@sbtools/sdk';
import type { DataLoss } from '../recovery/index.js';
import { historyRows } from './history.js';
import type { StepEvent } from './lineage.js';
import { constant, epochMs, row, withoutNulls } from './sql-values.js';

export interface Kept {
  /** The artifact's. */
  name: string;
  loss: DataLoss;
}

/** What a rollback must know of a step, beyond the snapshots around its migration. */
export interface StepUndo {
  /** What was kept of the data that it destroyed. */
  artifacts?: Kept[];
  events?: StepEvent[];
  /** How many rows it wrote, and the values of `xmin` that they have. */
  rowCount?: number;
  xids?: string[];
}

export interface MigrationStepRow {
  migrationId: string;
  stepIndex: number;
  opKind: string;
  riskLevel: number;
  line?: number;
  /** Its beginning, without secrets. */
  sql: string;
  startedAt: Date;
  elapsedMs: number;
  /** `skipped`: it was not reached, or was rolled back with the step that failed. */
  outcome: 'ok' | 'failed' | 'skipped';
  error?: string;
  undo?: StepUndo;
  /** What the server said while it ran, as psql prints it: `WARNING: …`. */
  notices?: string[];
}

const EXCERPT_LENGTH = 2000;

/** A statement as it is stored and shown. Secrets are looked for past the cut, so that half of one is not left. */
export function excerpt(sql: string): string {
  const redacted = redactSecrets(sql.slice(0, 4 * EXCERPT_LENGTH));
  return redacted.length > EXCERPT_LENGTH ? `${redacted.slice(0, EXCERPT_LENGTH)}…` : redacted;
}

/** Earlier attempts at these and later steps stay in the table, for post-mortems. */
export const supersedeStepsSql = (historyId: number, migrationId: string, fromIndex: number): string =>
  `update _sbt.migration_steps set superseded = true
   where history_id = ${historyId} and migration_id = ${constant(migrationId)} and step_index >= ${fromIndex} and not superseded`;

/** Those of these migrations that have a step on record. */
export async function migrationsWithSteps(
  adapter: Adapter,
  historyId: number,
  ids: readonly string[],
): Promise<Set<string>> {
  const rows = await adapter.query<{ id: string }>(
    'select distinct migration_id as id from _sbt.migration_steps where history_id = $1 and migration_id = any($2)',
    [historyId, ids],
  );
  return new Set(rows.map(({ id }) => id));
}

export function stepsInsertSql(historyId: number, steps: readonly MigrationStepRow[]): string {
  const rows = steps.map(({ migrationId, stepIndex, opKind, riskLevel, line, sql, elapsedMs, outcome, ...step }) => {
    const [startedAt, undo] = [step.startedAt.toISOString(), step.undo && JSON.stringify(step.undo)];
    return row(
      historyId,
      migrationId,
      stepIndex,
      opKind,
      riskLevel,
      line,
      excerpt(sql),
      startedAt,
      elapsedMs,
      outcome,
      step.error,
      undo,
      step.notices && JSON.stringify(step.notices),
    );
  });
  return `insert into _sbt.migration_steps
    (history_id, migration_id, step_index, op_kind, risk_level, line, sql, started_at, elapsed_ms, outcome, error, undo, notices)
    values ${rows.join(', ')}`;
}

async function readSteps(adapter: Adapter, condition: string, params: unknown[]): Promise<MigrationStepRow[]> {
  const history = await historyRows(adapter);
  if (!history) return [];
  const rows = await adapter.query<Omit<MigrationStepRow, 'startedAt'> & { startedAt: number }>(
    `select migration_id as "migrationId", step_index as "stepIndex", op_kind as "opKind", risk_level as "riskLevel",
       line, sql, ${epochMs('started_at')} as "startedAt", elapsed_ms as "elapsedMs", outcome, error, undo,
       ${history.since2('notices')} as notices
     from _sbt.migration_steps where ${history.condition} and ${condition} order by id`,
    params,
  );
  return rows.map((found) => ({ ...withoutNulls(found), startedAt: new Date(found.startedAt) }));
}

/** The latest attempt at each step of a migration, or with `allAttempts` every one, in the order they ran. */
export const listMigrationSteps = (
  adapter: Adapter,
  migrationId: string,
  { allAttempts = false } = {},
): Promise<MigrationStepRow[]> =>
  readSteps(adapter, 'migration_id = $1 and ($2 or not superseded)', [migrationId, allAttempts]);

/** The step at which each failed migration stands. */
export const listFailedSteps = (adapter: Adapter): Promise<MigrationStepRow[]> =>
  readSteps(adapter, "outcome = 'failed' and not superseded", []);

/**
 * The values of `xmin` that mark a row as last written by a migration, for each of its transactions.
 * A step's record is written in the step's own
 * transaction. In a restored dump the record has another id, and the rows' ids say nothing.
 */
export async function transactionIdsOf(adapter: Adapter, migrationId: string): Promise<string[][]> {
  const history = await historyRows(adapter);
  const rows = await adapter.query<{ xid: string; xids: string[] | null }>(
    `select xmin::text as xid, undo -> 'xids' as xids from _sbt.migration_steps s
     where ${history?.condition ?? 'false'} and migration_id = $1 and outcome = 'ok' and not superseded
       and not exists (select from _sbt.ledger_version v where v.xmin = s.xmin)`,
    [migrationId],
  );
  const byTransaction = new Map<string, string[]>();
  for (const { xid, xids } of rows)
    byTransaction.set(xid, [...(byTransaction.get(xid) ?? [xid]), ...(xids?.includes(xid) ? xids : [])]);
  return [...byTransaction.values()];
}
