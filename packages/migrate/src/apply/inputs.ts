import type { Adapter } from '@sbtools/postgres';
import { migrationOf } from '@sbtools/runners';
import { hashContent, SbtError, type Settings } from '@sbtools/sdk';
import { assertSupported } from '../diff/index.js';
import type { AppliedMigration } from '../ledger/applied.js';
import type { ProjectIdentity } from '../ledger/stored-histories.js';
import { type MigrationOp, opsToSql } from '../operations/index.js';
import type { MigrationFile } from './migration.js';
import type { Migrations, SourceOptions, SqlMigration } from './options.js';

export const isOps = (input: Migrations): input is readonly MigrationOp[] => input.every((item) => 'objectId' in item);

function fileOf({ id, sql, path = `${id}.sql` }: SqlMigration): MigrationFile {
  const { version, name, checksum, transactional } = migrationOf({
    path,
    name: `${id}.sql`,
    bytes: Buffer.from(sql),
    hash: '',
  });
  return { id, version, name, path, checksum, transactional, sql };
}

/** The same operations right after themselves are a retry. Later on they are a new migration. */
function idOfOps(sql: string, applied: readonly AppliedMigration[]): string {
  const stem = `ops_${hashContent(sql).slice(-12)}`;
  const earlier = new Set(applied.slice(0, -1).map(({ id }) => id));
  let id = stem;
  for (let count = 2; earlier.has(id); count++) id = `${stem}_${count}`;
  return id;
}

export function filesOf(
  input: Migrations,
  options: SourceOptions,
  applied: readonly AppliedMigration[],
): MigrationFile[] {
  if (input.length === 0) return [];
  if (isOps(input)) {
    assertSupported(input);
    const sql = opsToSql(input);
    const id = options.id ?? idOfOps(sql, applied);
    // Without a version it stays out of the Supabase CLI's table, where it would be a migration with no file.
    return [{ ...fileOf({ id, sql, path: id }), version: undefined, ops: input }];
  }
  const files = input.map((item) => ('checksum' in item ? item : fileOf(item)));
  const paths = new Map<string, string>();
  for (const { id, path } of files) {
    if (paths.has(id)) {
      throw new SbtError('DUPLICATE_MIGRATION', `${paths.get(id)} and ${path} have the same id, ${id}`, {
        hint: 'Rename one of them.',
        refusal: true,
      });
    }
    paths.set(id, path);
  }
  return files;
}

/** What the ledger can tell these migrations' history by. */
export const identityOf = (input: Migrations, options: SourceOptions): ProjectIdentity => ({
  name: options.projectName,
  files: isOps(input) ? [] : filesOf(input, options, []),
});

const SERVER = `
  select pg_catalog.current_setting('server_version_num')::int / 10000 as version,
    exists (select from pg_catalog.pg_proc p join pg_catalog.pg_namespace n on n.oid = p.pronamespace
      where n.nspname = 'auth' and p.proname = 'uid') and pg_catalog.to_regrole('anon') is not null as "isSupabase"`;

/** For a caller that has no project. */
export async function detectSettings(adapter: Adapter): Promise<Settings> {
  const [server] = await adapter.query<{ version: number; isSupabase: boolean }>(SERVER);
  return {
    profile: server?.isSupabase ? 'supabase' : 'postgres',
    postgresVersion: server?.version ?? 17,
    apiRoles: server?.isSupabase ? ['anon', 'authenticated'] : [],
    apiSchemas: ['public'],
    autoExposeNewTables: true,
  };
}
