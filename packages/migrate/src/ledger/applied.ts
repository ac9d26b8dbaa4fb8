import type { Adapter } from '@sbtools/postgres';
import { SBT_VERSION } from '@sbtools/sdk';
import { hasLedger } from './set-up.js';
import { constant, epochMs, row, withoutNulls } from './sql-values.js';
import { readSupabaseHistory } from './supabase-history.js';

export interface AppliedMigration {
  id: string;
  version?: string;
  name: string;
  path?: string;
  /** `supabase`: only the Supabase CLI's table has it. `repair`: it was marked as applied without being run. */
  source: 'sbt' | 'supabase' | 'repair';
  /** Whether the Supabase CLI's table has its version. */
  shared: boolean;
  checksum?: string;
  appliedAt?: Date;
  appliedBy?: string;
  elapsedMs?: number;
  riskLevel?: number;
  ticket?: string;
}

const MIGRATIONS = `
  select id, version, name, path, source, shared, checksum, ${epochMs('applied_at')} as "appliedAt",
    applied_by as "appliedBy", elapsed_ms as "elapsedMs", risk_level as "riskLevel", ticket
  from _sbt.migrations order by position`;

type Row = Omit<AppliedMigration, 'appliedAt'> & { appliedAt: number };

/** What has been applied, by sbt or by the Supabase CLI, oldest first. */
export async function listAppliedMigrations(adapter: Adapter): Promise<AppliedMigration[]> {
  const rows = (await hasLedger(adapter)) ? await adapter.query<Row>(MIGRATIONS) : [];
  const own = rows.map((found) => ({ ...withoutNulls(found), appliedAt: new Date(found.appliedAt) }));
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

export function appliedInsertSql(migration: Omit<AppliedMigration, 'appliedAt' | 'appliedBy'>): string {
  const { id, version, name, path, checksum, source, shared, elapsedMs, riskLevel, ticket } = migration;
  return `insert into _sbt.migrations
      (id, version, name, path, checksum, source, shared, elapsed_ms, risk_level, ticket, sbt_version)
    values ${row(id, version, name, path, checksum, source, shared, elapsedMs, riskLevel, ticket, SBT_VERSION)}`;
}

export const appliedDeleteSql = (id: string): string => `delete from _sbt.migrations where id = ${constant(id)}`;
