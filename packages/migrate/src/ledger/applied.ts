import type { Adapter } from '@sbtools/postgres';
import { SBT_VERSION } from '@sbtools/sdk';
import { type HistoryRows, historyRows } from './history.js';
import { withRunnerRecords } from './runner-history/merge.js';
import { readRunnerHistory } from './runner-history/read.js';
import { constant, epochMs, row, withoutNulls } from './sql-values.js';
import { readSupabaseHistory } from './supabase-history.js';

export interface AppliedMigration {
  id: string;
  version?: string;
  name: string;
  path?: string;
  /**
   * `supabase`: only the Supabase CLI's table has it. `runner`: only the table of the project's runner has it. `repair`: it
   * was marked as applied without being run.
   */
  source: 'sbt' | 'supabase' | 'runner' | 'repair';
  /** Whether the Supabase CLI's table has its version. */
  shared: boolean;
  checksum?: string;
  /** Of the statements alone, without comments. */
  statementsChecksum?: string;
  /** The other runner's table in which sbt recorded it too. */
  runner?: string;
  /** Its row in that table, if it has one now. */
  runnerRecord?: { title: string; isEdited?: boolean; deleteSql: string };
  appliedAt?: Date;
  appliedBy?: string;
  elapsedMs?: number;
  riskLevel?: number;
  ticket?: string;
}

const migrationsSql = ({ condition, since2 }: HistoryRows): string => `
  select id, version, name, path, source, shared, checksum, ${epochMs('applied_at')} as "appliedAt",
    applied_by as "appliedBy", elapsed_ms as "elapsedMs", risk_level as "riskLevel", ticket,
    ${since2('statements_checksum')} as "statementsChecksum", ${since2('runner')} as runner
  from _sbt.migrations where ${condition} order by position`;

type Row = Omit<AppliedMigration, 'appliedAt'> & { appliedAt: number };

/** sbt's own rows, oldest first. Another tool may have undone some of them. */
export async function listLedgerRows(adapter: Adapter): Promise<AppliedMigration[]> {
  const history = await historyRows(adapter);
  const rows = history ? await adapter.query<Row>(migrationsSql(history)) : [];
  return rows.map((found) => ({ ...withoutNulls(found), appliedAt: new Date(found.appliedAt) }));
}

/** What has been applied, by sbt, by the project's runner or by the Supabase CLI, oldest first. */
export async function listAppliedMigrations(adapter: Adapter): Promise<AppliedMigration[]> {
  const runner = await readRunnerHistory(adapter);
  const own = runner ? withRunnerRecords(await listLedgerRows(adapter), runner) : await listLedgerRows(adapter);
  const theirs = await readSupabaseHistory(adapter);
  if (!theirs) return own;

  // `supabase migration repair --status reverted` and `supabase migration squash` delete only the CLI's row.
  const theirVersions = new Set<string | undefined>(theirs.map(({ version }) => version));
  const kept = own.filter(({ shared, version }) => !shared || theirVersions.has(version));
  const ownVersions = new Set(kept.map(({ version }) => version));
  const others = theirs
    .filter(({ version }) => !ownVersions.has(version))
    .map(({ version, name }): AppliedMigration => {
      return { id: name ? `${version}_${name}` : version, version, name: name ?? '', source: 'supabase', shared: true };
    });

  // The CLI records no time, so its rows take the place that their versions give them.
  const merged: AppliedMigration[] = [];
  let next = 0;
  for (const migration of kept) {
    for (let other = others[next]; other && `${other.version}` < (migration.version ?? '~'); other = others[++next]) {
      merged.push(other);
    }
    merged.push(migration);
  }
  return [...merged, ...others.slice(next)];
}

export function appliedInsertSql(
  historyId: number,
  migration: Omit<AppliedMigration, 'appliedAt' | 'appliedBy'>,
): string {
  const { id, version, name, path, checksum, source, shared, elapsedMs, riskLevel, ticket } = migration;
  const { statementsChecksum, runner } = migration;
  return `insert into _sbt.migrations (history_id, id, version, name, path, checksum, statements_checksum, source, shared,
      runner, elapsed_ms, risk_level, ticket, sbt_version)
    values ${row(historyId, id, version, name, path, checksum, statementsChecksum, source, shared, runner, elapsedMs, riskLevel, ticket, SBT_VERSION)}`;
}

const appliedRow = (historyId: number, id: string): string => `history_id = ${historyId} and id = ${constant(id)}`;

export const appliedDeleteSql = (historyId: number, id: string): string =>
  `delete from _sbt.migrations where ${appliedRow(historyId, id)}`;

export const checksumUpdateSql = (
  historyId: number,
  id: string,
  { checksum, statementsChecksum }: Pick<AppliedMigration, 'checksum' | 'statementsChecksum'>,
): string =>
  `update _sbt.migrations set checksum = ${constant(checksum)}, statements_checksum = ${constant(statementsChecksum)}
   where ${appliedRow(historyId, id)}`;
