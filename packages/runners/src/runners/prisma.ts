// Read: prisma/prisma-engines, schema-connector/src/checksum.rs at e6dee830 and flavour/postgres/connector/native/mod.rs
// at 3dd25f3c. The splitting of 7.4 is known from pull requests 5767 and 5847. Run: the WebAssembly build of the schema
// engine of Prisma 7.10, for the table, its rows and the lock.
import { createHash } from 'node:crypto';
import { compareText, quoteLiteral } from '@sbtools/schema';
import { splitStatements } from '@sbtools/sql/text';
import { type HistoryTable, literals, readByKey } from '../history-table.js';
import type { Migration } from '../migration.js';
import type { Execution, Folder, Runner } from '../runner.js';
import { countNames, findInManifests, looseSql, textOf } from '../shared/evidence.js';
import { folderRole, idOf } from '../shared/names.js';
import { endingInNewline } from '../shared/writing.js';

const sha256 = (text: string): string => createHash('sha256').update(text).digest('hex');

/** Either line ending is accepted. Old engines dropped the leading zero of each byte, so those checksums say nothing. */
function isEdited(migration: Migration, checksum: string): boolean | undefined {
  const text = textOf(migration);
  const spellings = [text, text.replaceAll('\r\n', '\n'), text.replaceAll('\n', '\r\n')];
  return checksum.length === 64 ? !spellings.some((spelling) => sha256(spelling) === checksum) : undefined;
}

const keyOf = ({ id }: Migration): string => id;
const named = (key: string): string => `migration_name = ${quoteLiteral(key)} and rolled_back_at is null`;

const historyTable: HistoryTable = {
  name: '_prisma_migrations',
  columns: ['id', 'checksum', 'finished_at', 'migration_name'],
  laterColumns: ['logs', 'rolled_back_at', 'started_at', 'applied_steps_count'],
  createSql: (table) => `create table ${table} (
    id varchar(36) primary key, checksum varchar(64) not null, finished_at timestamptz,
    migration_name varchar(255) not null, logs text, rolled_back_at timestamptz,
    started_at timestamptz not null default now(), applied_steps_count integer not null default 0)`,
  lockKey: () => 72707369n,
  keyOf,
  read: (rows, migrations) =>
    readByKey(rows, migrations, keyOf, ({ migration_name, rolled_back_at, finished_at, checksum }, find) => {
      if (rolled_back_at) return undefined;
      const [key, migration] = [migration_name ?? '', find(migration_name ?? '')];
      const edited = migration && isEdited(migration, checksum ?? '');
      return { key, hasFailed: !finished_at, isEdited: edited, appliedAt: finished_at };
    }),
  insertSql: (table, migration) =>
    `insert into ${table} (id, checksum, migration_name, started_at, finished_at, applied_steps_count)
      values (gen_random_uuid(), ${literals(sha256(textOf(migration)), migration.id)}, clock_timestamp(), clock_timestamp(), 1)`,
  // A failed attempt is kept and marked, as `prisma migrate resolve` does.
  deleteSql: (table, key) =>
    `delete from ${table} where ${named(key)} and finished_at is not null;
    update ${table} set rolled_back_at = now() where ${named(key)}`,
  checksumSql: (table, key, migration) =>
    `update ${table} set checksum = '${sha256(textOf(migration))}' where ${named(key)}`,
};

/** Whether package.json allows Prisma 7.4 or later. */
function splitsStatements(folder: Folder): boolean {
  const range = findInManifests(
    folder,
    /^package\.json$/,
    /"(?:prisma|@prisma\/client)"\s*:\s*"([\d^~>=][^"]*|latest)"/,
  )?.value;
  const [, operator, major, minor = '9'] = /^(\^|~|>=?)?\s*(\d+)(?:\.(\d+))?/.exec(range ?? '') ?? [];
  if (range === 'latest' || operator?.startsWith('>')) return true;
  return Number(major) > 7 || (major === '7' && (operator === '^' || Number(minor) >= 4));
}

const PARSED =
  /^(create\s+(unique\s+)?(table|index|type|schema)|alter\s+(table|type)|drop|insert|update|delete|select|set)\b/i;
const NOT_PARSED = /^(do|drop\s+index\s+concurrently)\b/i;

/** The engine splits with a parser of its own, and sends the whole file when that fails on any statement. */
function executionWhenSplit(sql: string): Execution {
  const statements = splitStatements(sql);
  if (statements.some(({ text }) => NOT_PARSED.test(text))) return 'single-query';
  return statements.every(({ text }) => PARSED.test(text)) ? 'statements' : 'unknown';
}

export const prisma: Runner = {
  layout: 'prisma',
  title: 'Prisma',
  detect(folder) {
    if (countNames(folder, /^migration_lock\.toml$/) > 0) return { strength: 3, reason: 'it has migration_lock.toml' };
    if (countNames(folder, /^[^/]+\/migration\.sql$/) <= looseSql(folder).length) return undefined;
    return { strength: 1, reason: 'its folders hold migration.sql' };
  },
  variant: (folder) =>
    splitsStatements(folder)
      ? { variantKey: '7.4', execution: 'statements', executionOf: executionWhenSplit }
      : undefined,
  roleOf: folderRole('migration.sql'),
  compare: (left, right) => compareText(idOf(left.file.name), idOf(right.file.name)),
  identity: 'name',
  execution: 'single-query',
  write: (version, { name, sql }) => [{ filename: `${version}_${name}/migration.sql`, content: endingInNewline(sql) }],
  historyTable,
};
