import { quoteIdent, quoteLiteral } from '@sbtools/schema';
import type { Migration } from './migration.js';

/** A row of a runner's table, with each value as text. */
export type HistoryRow = Record<string, string | null | undefined>;

/** What a runner's table says of one migration. */
export interface HistoryRecord {
  /** What the table calls it. */
  key: string;
  /** Absent when no file matches. */
  migration?: Migration;
  /** The runner began it and did not finish. */
  hasFailed?: boolean;
  /** The recorded checksum is not the file's. Absent when there is none to compare. */
  isEdited?: boolean;
  /** The runner counts it as done, but has no row that shows it ran. */
  isPassedOver?: boolean;
  appliedAt?: string | null;
}

export interface TablePlace {
  database: string;
  schema: string;
  name: string;
}

/** Where a runner records what it has applied. `table` is always a quoted, qualified name. */
export interface HistoryTable {
  /** The session's current schema when absent. */
  schema?: string;
  name: string;
  /** sbt's own config names it. */
  isConfigured?: boolean;
  /** The schema that the runner's config has the migrations run in. */
  sessionSchema?: string;
  /** Every version of the table has these, and it has no others than `laterColumns`. */
  columns: readonly string[];
  laterColumns?: readonly string[];
  /** Further tables of the runner's, in the same schema. */
  companions?: readonly string[];
  createSql(table: string): string;
  /** Its key for `pg_advisory_lock`. */
  lockKey?(place: TablePlace): bigint;
  /** It can only say that everything up to some migration is applied. */
  isSequential?: boolean;
  /** A file's checksum, if the runner stops when that is no longer the recorded one. */
  enforcedChecksum?(migration: Migration): string;
  read(rows: readonly HistoryRow[], migrations: readonly Migration[]): HistoryRecord[];
  keyOf(migration: Migration): string;
  /** Records it as applied. `columns` are those that the table has. */
  insertSql(table: string, migration: Migration, columns: readonly string[]): string;
  /** Makes it pending again. `previous` is the migration before it. */
  deleteSql(table: string, key: string, previous: Migration | undefined): string;
  /** Records the file's present checksum. */
  checksumSql?(table: string, key: string, migration: Migration): string;
}

/** Makes a table on a throwaway database, in its own schema or else the current one. */
export function createTableSql({ schema, name, createSql }: HistoryTable): string {
  if (schema === undefined) return createSql(quoteIdent(name));
  return `create schema if not exists ${quoteIdent(schema)}; ${createSql(`${quoteIdent(schema)}.${quoteIdent(name)}`)}`;
}

/** A runner makes its table before the first file, and files rely on that, as to enable row-level security on it. */
export function setUpSqlFor(table: HistoryTable | undefined, sql: string): string | undefined {
  if (!table || !sql.includes(table.name)) return undefined;
  const name = `"?${table.name.replace(/\W/g, '\\$&')}\\b`;
  const isUsed = new RegExp(`\\b(table|on|from|into|update|exists|only)\\s+(\\S+\\.)?${name}`, 'i').test(sql);
  const isMade = new RegExp(`\\bcreate\\s+table\\s+(if\\s+not\\s+exists\\s+)?(\\S+\\.)?${name}`, 'i').test(sql);
  return isUsed && !isMade ? createTableSql(table) : undefined;
}

export const literals = (...values: string[]): string => values.map(quoteLiteral).join(', ');

/** Reads a table with one row for each migration. `describe` gives undefined for a row that does not count. */
export function readByKey(
  rows: readonly HistoryRow[],
  migrations: readonly Migration[],
  keyOf: HistoryTable['keyOf'],
  describe: (row: HistoryRow, find: (key: string) => Migration | undefined) => HistoryRecord | undefined,
): HistoryRecord[] {
  const byKey = new Map(migrations.toReversed().map((migration) => [keyOf(migration), migration]));
  return rows
    .flatMap((row) => describe(row, (key) => byKey.get(key)) ?? [])
    .map((record) => ({ ...record, migration: byKey.get(record.key) }));
}

/** A table in which one column names the migration, and that holds no checksum. */
export function keyedBy(
  column: string,
  keyOf: HistoryTable['keyOf'],
  timeColumn?: string,
): Pick<HistoryTable, 'keyOf' | 'read' | 'deleteSql'> {
  return {
    keyOf,
    read: (rows, migrations) =>
      readByKey(rows, migrations, keyOf, (row) => ({ key: row[column] ?? '', appliedAt: row[timeColumn ?? ''] })),
    deleteSql: (table, key) => `delete from ${table} where ${column} = ${quoteLiteral(key)}`,
  };
}

/**
 * Fails if another session has recorded the migration since sbt looked. It is for a runner that takes no lock, and whose
 * table has no key that would refuse a second row.
 */
export const failIfSql = (isRecorded: string): string =>
  `do ${quoteLiteral(`begin if ${isRecorded} then raise exception 'its own runner has applied the migration meanwhile'; end if; end`)}`;

/** A version as an integer column holds it. */
export const integerVersion = ({ version }: Pick<Migration, 'version'>): string =>
  String(BigInt(/^\d*/.exec(version)?.[0] ?? ''));

/** Reads a table that holds only the newest applied version. */
export function readUpTo(newest: string, migrations: readonly Migration[], hasFailed = false): HistoryRecord[] {
  const records = migrations
    .filter((migration) => migration.version !== '' && BigInt(integerVersion(migration)) <= BigInt(newest))
    .map((migration): HistoryRecord => ({ key: integerVersion(migration), migration }));
  if (records.at(-1)?.key !== newest) records.push({ key: newest });
  return records.map((record) => (record.key === newest ? { ...record, hasFailed } : record));
}

/** A table name from a runner's config, with or without its schema. */
export function renamed(table: HistoryTable, name: string | undefined, schema?: string): HistoryTable {
  const parts = name?.replaceAll('"', '').split('.') ?? [];
  return { ...table, name: parts.at(-1) ?? table.name, schema: parts.at(-2) ?? schema ?? table.schema };
}
