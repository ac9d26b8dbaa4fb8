import type { Adapter } from '@sbtools/postgres';
import { fitsColumns, type HistoryRecord, type HistoryRow, type HistoryTable, type Migration } from '@sbtools/runners';
import { qualifiedName } from '@sbtools/schema';
import { codeOf, SbtError } from '@sbtools/sdk';
import { currentHistory, currentProject } from '../history.js';

/** A project's own migration tool, which sbt takes turns with. */
export interface ProjectRunner {
  title: string;
  table: HistoryTable;
  /** In order, with those that are programs. */
  migrations: readonly Migration[];
}

/** What that tool's table holds for the session's history. */
export interface RunnerHistory extends ProjectRunner {
  /** Quoted and qualified. The ledger's `runner` column holds it, for the rows that the table has too. */
  name: string;
  schema: string;
  /** Undefined until the table is made. */
  columns?: string[];
  records: HistoryRecord[];
}

const INSUFFICIENT_PRIVILEGE = '42501';

const COLUMNS = `
  select array(select attname::text from pg_catalog.pg_attribute
    where attrelid = c.oid and attnum > 0 and not attisdropped) as columns
  from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  where n.nspname = $1 and c.relname = $2`;

/** As text, since a version can be too large for a JavaScript number. */
export async function readRows(adapter: Adapter, table: string, limit?: number): Promise<HistoryRow[]> {
  const rows = await adapter.query<{ cells: string }>(`
    select (select pg_catalog.json_object_agg(key, value) from pg_catalog.json_each_text(pg_catalog.to_json(entry.*)))::text as cells
    from ${table} entry limit ${limit ?? 'all'}`);
  return rows.map(({ cells }) => JSON.parse(cells));
}

/** Says what to do when this role may not use a runner's table. */
export function explainPrivilege(error: unknown, { title, name }: Pick<RunnerHistory, 'title' | 'name'>): never {
  if (codeOf(error) !== INSUFFICIENT_PRIVILEGE) throw error;
  throw new SbtError('RUNNER_TABLE_DENIED', `This role may not use ${name}, where ${title} records its migrations`, {
    hint: `Connect as the role that ${title} uses. If ${title} never runs on this database, set "historyTable": false in .sbt/config.json.`,
    cause: error,
  });
}

/** Where the table is for this session. A table in a fixed schema cannot be a tenant's. */
export async function placeOf(adapter: Adapter): Promise<Omit<RunnerHistory, 'columns' | 'records'> | undefined> {
  const { runner, tenantSchema } = currentProject(adapter);
  if (!runner) return undefined;
  const { path } = await currentHistory(adapter);
  const schema = runner.table.schema ?? path.schema;
  if (tenantSchema !== undefined && schema !== tenantSchema) return undefined;
  return { ...runner, schema, name: qualifiedName({ schema, name: runner.table.name }) };
}

/** The migrations that other histories of the ledger have recorded in the table. */
async function recordedByOthers(adapter: Adapter, name: string): Promise<{ id: string; version: string | null }[]> {
  const { id = 0, format, others } = await currentHistory(adapter);
  if (format < 2 || others.length === 0) return [];
  return adapter.query('select id, version from _sbt.migrations where runner = $1 and history_id <> $2', [name, id]);
}

/**
 * Undefined when the project has no such runner, or the table is not this history's: it has other columns, or it records
 * another project or schema whose migrations it could not tell from these.
 */
export async function readRunnerHistory(adapter: Adapter): Promise<RunnerHistory | undefined> {
  const place = await placeOf(adapter);
  if (!place) return undefined;
  const { table, schema, name, migrations } = place;
  const [found] = await adapter.query<{ columns: string[] }>(COLUMNS, [schema, table.name]);
  if (!found) return { ...place, records: [] };
  if (!fitsColumns(table, found.columns)) return undefined;

  const theirs = await recordedByOthers(adapter, name);
  const taken = new Set(theirs.flatMap(({ id, version }) => [id, version]));
  const collides = table.isSequential || migrations.some(({ id, version }) => taken.has(id) || taken.has(version));
  if (theirs.length > 0 && collides) return undefined;

  const rows = await readRows(adapter, name).catch((error) => explainPrivilege(error, place));
  const records = table.read(rows, migrations).filter(({ migration }) => migration || theirs.length === 0);
  return { ...place, columns: found.columns, records };
}

/** The records of migrations that ran to their end. */
export const finishedRecords = ({ records }: RunnerHistory): HistoryRecord[] =>
  records.filter(({ hasFailed, isPassedOver }) => !hasFailed && !isPassedOver);

/** SQL that makes a migration pending again for the runner. */
export function runnerDeleteSql({ table, name, migrations }: RunnerHistory, { key, migration }: HistoryRecord): string {
  const previous = migration
    ? migrations[migrations.indexOf(migration) - 1]
    : migrations.findLast((each) => Number(table.keyOf(each)) < Number(key));
  return table.deleteSql(name, key, previous);
}
