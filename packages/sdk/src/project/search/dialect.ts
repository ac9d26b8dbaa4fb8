import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';

const POSTGRES = 'PostgreSQL';

/** By the words that folder names and runners' records use for them. */
const DATABASES: [name: string, word: RegExp][] = [
  [POSTGRES, /^(postgres(ql)?\d*|pg|pgsql|psql|supabase|timescale(db)?)$/],
  ['MySQL', /^(mysql\d*|maria(db)?|tidb|singlestore|planetscale|vitess)$/],
  ['SQLite', /^(sqlite\d?|d1|turso|libsql)$/],
  ['ClickHouse', /^clickhouse$/],
  ['SQL Server', /^(mssql|sqlserver)$/],
  ['CockroachDB', /^(cockroach(db)?|crdb)$/],
  ['another database', /^(oracle|db2|h2|hsql(db)?|derby|cassandra|spanner|duckdb|snowflake|bigquery|redshift)$/],
];

/** Syntax that only one database accepts. */
const SYNTAX: [name: string, pattern: RegExp][] = [
  [
    POSTGRES,
    /\b(jsonb|timestamptz|(big)?serial|bytea|plpgsql|create extension|row level security|as enum|gen_random_uuid|with(out)? time zone|using (btree|gin))\b|::\w/gi,
  ],
  ['ClickHouse', /\bengine\s*=?\s*\w*MergeTree|\bLowCardinality\(|\bon cluster\b/gi],
  ['MySQL', /\bauto_increment\b|\bengine\s*=\s*(innodb|myisam)|\butf8mb4|\b(longtext|mediumtext|tinyint\(1\))/gi],
  ['SQLite', /\bautoincrement\b|^\s*pragma\s|\bwithout rowid\b|\b(datetime|strftime|unixepoch)\(\s*['")]/gim],
  ['SQL Server', /\bnvarchar\b|\[dbo\]|\buniqueidentifier\b/gi],
  ['another database', /\bvarchar2\b|\bcreate table (if not exists )?`|\b(blob|datetime)\b\s*(not null|default|,)/gi],
];

const RUNNER_MARK = /--\s*(\+(goose|migrate) up|migrate:up|create above \/ drop below)|--> statement-breakpoint/i;

const HEAD_BYTES = 16 * 1024;

/** The start of a file, or nothing if it cannot be read. */
function headOf(path: string): string {
  let file: number | undefined;
  try {
    // Opening a named pipe would wait for a writer.
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return '';
    file = openSync(path, 'r');
    const head = Buffer.allocUnsafe(HEAD_BYTES);
    // Dropping zero bytes makes UTF-16 readable enough.
    return head.toString('latin1', 0, readSync(file, head)).replaceAll('\0', '');
  } catch {
    return '';
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

const databaseNamed = (word: string): string | undefined => DATABASES.find(([, pattern]) => pattern.test(word))?.[0];

export const namesDatabase = (folderName: string): boolean => databaseInPath(folderName) !== undefined;

/** The innermost name wins: `postgres-sync/migrations/mysql` is MySQL's. */
const databaseInPath = (dir: string): string | undefined =>
  dir
    .toLowerCase()
    .split(/[^a-z0-9]+/)
    .map(databaseNamed)
    .findLast(Boolean);

function databaseInRecords(folder: string): string | undefined {
  const records = ['migration_lock.toml', 'meta/_journal.json'].map((name) => headOf(join(folder, name))).join('\n');
  const [, word] = /(?:^provider\s*=|"dialect"\s*:)\s*"(\w+)"/m.exec(records) ?? [];
  return word === undefined ? undefined : databaseNamed(word);
}

function databaseInSql(sql: string): string | undefined {
  const votes = SYNTAX.map(([name, pattern]) => ({ name, count: sql.match(pattern)?.length ?? 0 }));
  const [winner] = votes.sort((left, right) => right.count - left.count);
  return winner?.count ? winner.name : undefined;
}

export interface FolderContent {
  /** The database that the SQL is for, when there is evidence that it is not PostgreSQL. */
  otherDatabase?: string;
  /** Whether there is evidence that it is for PostgreSQL. Plain SQL gives none either way. */
  isPostgres: boolean;
  definesSchema: boolean;
  /** Whether its files hold the comments that goose, dbmate, sql-migrate, tern or Drizzle go by. */
  hasRunnerMarks: boolean;
}

/** Tells what a folder is for by its runner's records, its path and the start of a few files. `names` are from the folder. */
export function inspectFolder(root: string, dir: string, names: readonly string[]): FolderContent {
  const folder = join(root, dir);
  const sample = new Set([...names.slice(0, 4), ...names.slice(-2)]);
  const text = [...sample].map((name) => headOf(join(folder, name))).join('\n');
  const sql = text.replace(/--.*|\/\*[\s\S]*?\*\//g, '');
  const [inPath, inSql] = [databaseInPath(dir), databaseInSql(sql)];
  // A service can be named after a database and keep its own state in PostgreSQL, but a sibling dialect is named last.
  const isNamedLast = dir.split('/').slice(-2).some(namesDatabase);
  const database = databaseInRecords(folder) ?? (isNamedLast ? inPath : (inSql ?? inPath));
  return {
    otherDatabase: database === POSTGRES ? undefined : database,
    isPostgres: database === POSTGRES,
    hasRunnerMarks: RUNNER_MARK.test(text),
    definesSchema: /\b(create|alter)\s/i.test(sql),
  };
}
