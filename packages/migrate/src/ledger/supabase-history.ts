import type { Adapter } from '@sbtools/postgres';
import { redactSecrets } from '@sbtools/sdk';
import { currentHistory } from './history.js';
import { constant } from './sql-values.js';

// The Supabase CLI's own record. sbt reads and writes it, so that the two can take turns.
const TABLE = 'supabase_migrations.schema_migrations';

const COLUMNS = `
  select array(select attname::text from pg_catalog.pg_attribute where attrelid = c.oid and attnum > 0) as columns
  from pg_catalog.pg_namespace n
  left join pg_catalog.pg_class c on c.relnamespace = n.oid and c.relname = 'schema_migrations'
  where n.nspname = 'supabase_migrations'`;

export interface SupabaseHistoryRow {
  version: string;
  name: string | null;
}

/** Undefined without the schema, and empty without the table. Old CLIs made the table with `version` alone. */
const columnsOf = async (adapter: Adapter): Promise<string[] | undefined> =>
  (await adapter.query<{ columns: string[] }>(COLUMNS))[0]?.columns;

/** Undefined when the database has no such table, or the table records another history. */
export async function readSupabaseHistory(adapter: Adapter): Promise<SupabaseHistoryRow[] | undefined> {
  if (!(await currentHistory(adapter)).sharesSupabaseHistory) return undefined;
  const columns = await columnsOf(adapter);
  if (!columns?.length) return undefined;
  const name = columns.includes('name') ? "nullif(name, '')" : 'null';
  return adapter.query(`select version, ${name} as name from ${TABLE} order by version collate "C"`);
}

/** What the CLI recorded of these versions' SQL, where it did. */
export async function readSupabaseStatements(adapter: Adapter, versions: string[]): Promise<Map<string, string[]>> {
  if (versions.length === 0 || !(await columnsOf(adapter))?.includes('statements')) return new Map();
  const rows = await adapter.query<{ version: string; statements: string[] }>(
    `select version, statements from ${TABLE} where version = any($1) and cardinality(statements) > 0`,
    [versions],
  );
  return new Map(rows.map(({ version, statements }) => [version, statements]));
}

/** Makes the table ready for writing, and gives its versions. Unless `isWanted` says, it is kept up if it exists. */
export async function openSupabaseHistory(adapter: Adapter, isWanted?: boolean): Promise<Set<string> | undefined> {
  if (!(await currentHistory(adapter)).sharesSupabaseHistory) return undefined;
  const rows = await readSupabaseHistory(adapter);
  if (!(isWanted ?? rows !== undefined)) return undefined;
  const columns = await columnsOf(adapter);
  const script = [
    !columns && 'create schema supabase_migrations',
    !columns?.length && `create table ${TABLE} (version text not null primary key)`,
    !columns?.includes('statements') && `alter table ${TABLE} add column statements text[]`,
    !columns?.includes('name') && `alter table ${TABLE} add column name text`,
  ].filter(Boolean);
  if (script.length > 0) await adapter.exec(script.join('; '));
  return new Set(rows?.map(({ version }) => version));
}

export interface SupabaseEntry {
  version: string;
  name: string;
  statements: readonly string[];
}

/**
 * The CLI takes no lock. If it has recorded the version meanwhile, a plain insert fails and takes this run of the
 * file with it.
 */
export function supabaseInsertSql(entry: SupabaseEntry, onConflict: 'fail' | 'keep' | 'replace'): string {
  const statements = entry.statements.map((sql) => constant(redactSecrets(sql))).join(', ');
  const resolution = {
    fail: '',
    keep: ' on conflict (version) do nothing',
    replace: ' on conflict (version) do update set name = excluded.name, statements = excluded.statements',
  };
  return `insert into ${TABLE} (version, name, statements)
    values (${constant(entry.version)}, ${constant(entry.name)}, array[${statements}]::text[])${resolution[onConflict]}`;
}

export const supabaseDeleteSql = (version: string): string =>
  `delete from ${TABLE} where version = ${constant(version)}`;
