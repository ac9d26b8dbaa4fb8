import type { Adapter } from '@sbtools/postgres';
import { fitsColumns, HISTORY_TABLES, type HistoryTable, type Migration } from '@sbtools/runners';
import { isPlatformSchema, qualifiedName } from '@sbtools/schema';
import { currentHistory, currentProject } from '../history.js';
import { type RunnerHistory, readRows } from './read.js';

/** Tools that run SQL files and that sbt has no layout for are known by their tables' names alone. */
const NAMES = [
  ...HISTORY_TABLES.filter(({ name }) => name !== 'migrations').map(({ name }) => name),
  'refinery_schema_history',
  'atlas_schema_revisions',
];

const TABLES = `
  select n.nspname as schema, c.relname as name,
    array(select attname::text from pg_catalog.pg_attribute
      where attrelid = c.oid and attnum > 0 and not attisdropped) as columns,
    pg_catalog.has_schema_privilege(n.oid, 'usage') and pg_catalog.has_table_privilege(c.oid, 'select') as "isReadable",
    exists (select from pg_catalog.pg_stat_user_tables where relid <> c.oid and schemaname <> '_sbt') as "hasNeighbours"
  from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  where c.relkind = 'r' and ($2::text is null or n.nspname = $2)
    and (c.relname = any($1) or (n.nspname, c.relname) = ('graphile_migrate', 'migrations')
      or c.oid in (select attrelid from pg_catalog.pg_attribute where attname = any($3)
        group by attrelid having count(*) = cardinality($3)))
  order by 1, 2`;

export interface ForeignTable {
  schema: string;
  name: string;
  columns: string[];
  isReadable: boolean;
  /** The database has other tables too. */
  hasNeighbours: boolean;
  /** It has the columns of the project's runner, under a name that sbt was not told. */
  isLookalike?: boolean;
  /** How to read it, if it is a known runner's. */
  definition?: HistoryTable;
}

/**
 * The history tables that sbt does not keep in step, for this history or another. Once the project's own is there, or config
 * names it, any other is taken for another service's.
 */
export async function foreignTables(adapter: Adapter, own: RunnerHistory | undefined): Promise<ForeignTable[]> {
  if (own?.columns || own?.table.isConfigured) return [];
  const { path, format } = await currentHistory(adapter);
  // A session that is sent to one schema has nothing to do with the tables of its neighbours.
  const isConfined = currentProject(adapter).tenantSchema !== undefined || path.source === 'connection';
  const found = await adapter.query<ForeignTable>(TABLES, [
    NAMES,
    isConfined ? path.schema : null,
    own?.table.columns ?? [],
  ]);
  const tables = found
    .filter((table) => !isPlatformSchema(table.schema, 'supabase'))
    .flatMap((table): ForeignTable[] => {
      const definition = HISTORY_TABLES.find((each) => each.name === table.name && fitsColumns(each, table.columns));
      if (NAMES.includes(table.name) || table.schema === definition?.schema) return [{ ...table, definition }];
      return own && fitsColumns(own.table, table.columns)
        ? [{ ...table, definition: own.table, isLookalike: true }]
        : [];
    });
  if (tables.length === 0 || format < 2) return tables;
  const { id = 0 } = await currentHistory(adapter);
  const kept = await adapter.query<{ runner: string }>(
    'select distinct runner from _sbt.migrations where history_id <> $1',
    [id],
  );
  return tables.filter((table) => !kept.some(({ runner }) => runner === qualifiedName(table)));
}

/** A table that only looks like a history can be of any size. */
const MAX_ROWS = 20_000;

type NamedFile = Pick<Migration, 'id' | 'path'> & { version?: string };

const isMigration = (file: NamedFile): file is Migration => 'bytes' in file;

/** The files that a table names. One of an unknown shape is searched for their names and versions. */
export async function filesNamedBy(
  adapter: Adapter,
  found: ForeignTable,
  files: readonly NamedFile[],
): Promise<Set<NamedFile | undefined>> {
  const rows = found.isReadable ? await readRows(adapter, qualifiedName(found), MAX_ROWS) : [];
  const table = found.definition;
  const isUnderstood =
    table &&
    files.every(isMigration) &&
    (!table.isSequential || rows.every(({ version = '0' }) => /^\d+$/.test(version ?? '')));
  const records = isUnderstood ? table.read(rows, files.filter(isMigration)) : [];
  const cells = new Set(
    rows.flatMap((row) =>
      Object.entries(row).map(([column, value]) => (/version/.test(column) ? `version ${value}` : value)),
    ),
  );
  const isNamed = ({ id, path, version }: NamedFile): boolean =>
    [id, path.split('/').at(-1)].some(
      (text) => (/\D/.test(text ?? '') && cells.has(text)) || cells.has(`version ${text}`),
    ) ||
    (!!version && [version, version.replace(/^0+/, '')].some((text) => cells.has(`version ${text}`)));
  return new Set([
    ...records.map((record) => (record.isPassedOver ? undefined : record.migration)),
    ...files.filter(isNamed),
  ]);
}

/** Whether such a table lists the project's files. Then sbt makes none of its own, which would hide that one. */
export async function hasRivalTable(adapter: Adapter, own: RunnerHistory): Promise<boolean> {
  for (const table of await foreignTables(adapter, own)) {
    const named = await filesNamedBy(adapter, table, own.migrations);
    if (own.migrations.some((file) => named.has(file))) return true;
  }
  return false;
}
