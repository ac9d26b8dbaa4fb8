import type { Adapter } from '@sbtools/postgres';
import { fitsColumns, HISTORY_TABLES, type HistoryRow, type Migration, RUNNERS } from '@sbtools/runners';
import { isPlatformSchema, qualifiedName } from '@sbtools/schema';
import { listed, plural, shellQuote } from '@sbtools/sdk';
import { currentHistory, currentProject } from '../../ledger/history.js';
import { placeOf, type RunnerHistory, readRows, readRunnerHistory } from '../../ledger/runner-history/read.js';
import { unrecordedIn } from '../../ledger/runner-history/recorder.js';
import type { MigrationFile } from '../migration.js';
import { type Problem, plainCommand } from '../problem.js';
import { type HistoryEntry, isPending } from './compare.js';
import type { HistoryOptions } from './problems.js';

/** What other tools' tables mean for a run. */
export interface OtherRunners {
  refusals: Problem[];
  warnings: string[];
  /** The project's runner has yet to be told of files that sbt applied. */
  isBehind: boolean;
}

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
  where c.relkind = 'r' and (c.relname = any($1) or (n.nspname, c.relname) = ('graphile_migrate', 'migrations'))
    and ($2::text is null or n.nspname = $2)
  order by 1, 2`;

interface FoundTable {
  schema: string;
  name: string;
  columns: string[];
  isReadable: boolean;
  /** The database has other tables too. */
  hasNeighbours: boolean;
}

/** The history tables that sbt does not keep in step, for this history or another. */
async function foreignTables(adapter: Adapter, own: RunnerHistory | undefined): Promise<FoundTable[]> {
  const { path, format } = await currentHistory(adapter);
  // A session that is sent to one schema has nothing to do with the tables of its neighbours.
  const isConfined = currentProject(adapter).tenantSchema !== undefined || path.source === 'connection';
  const found = await adapter.query<FoundTable>(TABLES, [NAMES, isConfined ? path.schema : null]);
  const tables = found.filter(
    (table) => !isPlatformSchema(table.schema, 'supabase') && qualifiedName(table) !== own?.name,
  );
  if (tables.length === 0 || format < 2) return tables;
  const { id = 0 } = await currentHistory(adapter);
  const kept = await adapter.query<{ runner: string }>(
    'select distinct runner from _sbt.migrations where history_id <> $1',
    [id],
  );
  return tables.filter((table) => !kept.some(({ runner }) => runner === qualifiedName(table)));
}

const isMigration = (file: MigrationFile): file is MigrationFile & Migration => 'bytes' in file;

/** The files that a table names. One of an unknown shape is searched for their names and versions. */
function filesNamedBy(
  { name, columns }: FoundTable,
  rows: HistoryRow[],
  files: MigrationFile[],
): Set<MigrationFile | undefined> {
  const table = HISTORY_TABLES.find((each) => each.name === name && fitsColumns(each, columns));
  const isReadable =
    table &&
    files.every(isMigration) &&
    (!table.isSequential || rows.every(({ version = '0' }) => /^\d+$/.test(version ?? '')));
  const records = isReadable ? table.read(rows, files.filter(isMigration)) : [];
  const cells = new Set(
    rows.flatMap((row) =>
      Object.entries(row).map(([column, value]) => (/version/.test(column) ? `version ${value}` : value)),
    ),
  );
  const isNamed = ({ id, path, version }: MigrationFile): boolean =>
    [id, path.split('/').at(-1)].some(
      (text) => (/\D/.test(text ?? '') && cells.has(text)) || cells.has(`version ${text}`),
    ) ||
    (!!version && [version, version.replace(/^0+/, '')].some((text) => cells.has(`version ${text}`)));
  return new Set([
    ...records.map((record) => (record.isPassedOver ? undefined : record.migration)),
    ...files.filter(isNamed),
  ]);
}

function migratedElsewhere(table: FoundTable, message: string, repair: string, options: HistoryOptions): Problem {
  const runner = Object.values(RUNNERS).find(
    ({ historyTable }) => historyTable?.name === table.name && fitsColumns(historyTable, table.columns),
  );
  const config = runner
    ? `If ${runner.title} runs these files, set "layout": "${runner.layout}" and "historyTable": "${table.schema}.${table.name}" in .sbt/config.json. Or say`
    : 'Say';
  return {
    code: 'MIGRATED_ELSEWHERE',
    message: `Another tool has migrated this database: ${message}`,
    hint: `${config} how far it came: ${(options.command ?? plainCommand)(`migrate repair --applied-through ${repair}`)}. To run every file all the same, add --include-all.`,
  };
}

const some = (ids: readonly string[]): string =>
  listed([...ids.slice(0, 3), ...(ids.length > 3 ? [`${ids.length - 3} more`] : [])]);

/** A file that another tool has applied must not run again, and one that sbt applies must not be run again by that tool. */
export async function checkOtherRunners(
  adapter: Adapter,
  entries: readonly HistoryEntry[],
  options: HistoryOptions,
): Promise<OtherRunners> {
  const own = await readRunnerHistory(adapter);
  const behind = own
    ? unrecordedIn(
        own,
        entries.flatMap(({ applied }) => applied ?? []),
      )
    : [];
  const result: OtherRunners = { refusals: [], warnings: [], isBehind: behind.length > 0 };
  if (own && result.isBehind) {
    result.warnings.push(
      `${plural(behind.length, 'applied migration')} had no row in ${own.name}, and ${own.title} would run such a file again. Applying adds the rows.`,
    );
  }
  const pending = entries.filter(isPending).filter(({ file }) => !file.repeatable);
  if (pending.length === 0) return result;

  const place = own ? undefined : await placeOf(adapter);
  if (place) {
    result.warnings.push(
      `${place.name} records other migrations, so ${place.title} is not told of these and may run them again. Give this project a table of its own with "historyTable" in .sbt/config.json.`,
    );
  }
  const files = entries.flatMap(({ file }) => file ?? []);
  const isUntouched = !own?.columns && entries.every(({ applied, progress }) => !applied && !progress);
  for (const table of await foreignTables(adapter, own)) {
    const name = qualifiedName(table);
    const rows = table.isReadable ? await readRows(adapter, name) : undefined;
    const named = filesNamedBy(table, rows ?? [], files);
    const done = pending.filter(({ file }) => named.has(file)).map(({ id }) => id);
    if (done.length > 0 && !options.includeAll) {
      result.refusals.push(
        migratedElsewhere(table, `${name} lists ${some(done)}`, shellQuote(done.at(-1) ?? ''), options),
      );
    } else if (isUntouched && table.hasNeighbours && !options.includeAll) {
      result.refusals.push(migratedElsewhere(table, `it has ${name}, and sbt has no record`, 'VERSION', options));
    } else if (files.some((file) => named.has(file)) && name !== place?.name) {
      result.warnings.push(`sbt does not write ${name}, so the tool that keeps it would run the pending files again.`);
    }
  }
  return result;
}
