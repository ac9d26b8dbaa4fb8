// Read: launchbadge/sqlx at 9d6bf662: sqlx-core/src/migrate/{source,migration_type}.rs and sqlx-postgres/src/migrate.rs.
import { createHash } from 'node:crypto';
import { type HistoryTable, integerVersion, keyedBy, literals, readByKey, renamed } from '../history-table.js';
import type { Migration } from '../migration.js';
import type { Folder, Runner } from '../runner.js';
import { crc32 } from '../shared/crc32.js';
import {
  countNames,
  findInManifests,
  looseSql,
  mostAreNamed,
  namedByManifest,
  roughText,
  textOf,
} from '../shared/evidence.js';
import { linesOf } from '../shared/lines.js';
import { byVersion, flatRole } from '../shared/names.js';
import { pairedFiles, singleFile } from '../shared/writing.js';

const NAME = /^\d+_.*\.sql$/s;
const MARKER = '-- no-transaction';
const LOOSE_MARKER = /^\s*--\s*no-transaction\b/i;

const roleOf = flatRole(NAME, '<digits>_<name>.sql');

function tableIgnoring(ignored: readonly string[]): HistoryTable {
  function checksumOf(migration: Migration): string {
    const text = ignored.reduce((kept, character) => kept.replaceAll(character, ''), textOf(migration));
    return `\\x${createHash('sha384').update(text).digest('hex')}`;
  }
  return {
    name: '_sqlx_migrations',
    columns: ['version', 'description', 'installed_on', 'success', 'checksum', 'execution_time'],
    createSql: (table) => `create table ${table} (
      version bigint primary key, description text not null, installed_on timestamptz not null default now(),
      success boolean not null, checksum bytea not null, execution_time bigint not null)`,
    lockKey: ({ database }) => 0x3d32ad9en * BigInt(crc32(database)),
    enforcedChecksum: checksumOf,
    ...keyedBy('version', integerVersion),
    read: (rows, migrations) =>
      readByKey(rows, migrations, integerVersion, ({ version, success, checksum, installed_on }, find) => {
        const migration = find(version ?? '');
        const isEdited =
          migration && /^\\x[\da-f]{96}$/.test(checksum ?? '') ? checksum !== checksumOf(migration) : undefined;
        return { key: version ?? '', hasFailed: success === 'false', isEdited, appliedAt: installed_on };
      }),
    insertSql(table, migration) {
      const description = migration.id.replace(/^\d+_/, '').replaceAll('_', ' ');
      return `insert into ${table} (version, description, checksum, success, execution_time)
        values (${literals(integerVersion(migration), description, checksumOf(migration))}, true, -1)`;
    },
    checksumSql: (table, key, migration) =>
      `update ${table} set checksum = ${literals(checksumOf(migration))} where version = ${literals(key)}`,
  };
}

/** sqlx.toml can rename the table, and leave characters such as carriage returns out of the checksum. */
function configuredTable(folder: Folder): HistoryTable {
  const setting = (pattern: RegExp): string | undefined => findInManifests(folder, /^sqlx\.toml$/, pattern)?.value;
  const escapes: Record<string, string> = { r: '\r', n: '\n', t: '\t' };
  const ignored = [
    ...(setting(/^\s*ignored-chars\s*=\s*\[([^\]]*)\]/m) ?? '').matchAll(/"(?:\\u(\w{4})|\\(.)|(.))"/gu),
  ].map(([, code, escaped = '', plain]) =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : (plain ?? escapes[escaped] ?? escaped),
  );
  return renamed(tableIgnoring(ignored), setting(/^\s*table-name\s*=\s*["']([^"']+)/m));
}

export const sqlx: Runner = {
  layout: 'sqlx',
  title: 'sqlx',
  detect(folder) {
    if (!mostAreNamed(folder, NAME)) return undefined;
    const manifest = namedByManifest(folder, /^sqlx\.toml$/) ?? namedByManifest(folder, /^Cargo\.toml$/, /\bsqlx\b/);
    const isMarked = !manifest && looseSql(folder).some((file) => roughText(file, MARKER.length) === MARKER);
    return isMarked ? { strength: 1, reason: `a file begins with ${MARKER}` } : manifest;
  },
  variant: (folder) => ({ historyTable: configuredTable(folder) }),
  roleOf: (filename) => (/^[^/]*\.down\.sql$/.test(filename) ? 'support' : roleOf(filename)),
  compare: byVersion,
  identity: 'version',
  checkFolder: (_migrations, folder) =>
    looseSql(folder)
      .filter(({ name }) => /_.*\.sql$/s.test(name) && !NAME.test(name))
      .map(({ path }) => ({
        path,
        message: 'sqlx stops at this name, and runs nothing: what comes before its first underscore is not a number.',
        fix: '-- Rename it, or move it out of the migrations folder.',
      })),
  markers: { any: LOOSE_MARKER },
  checkFile(text) {
    if (text.startsWith(MARKER) || !/no-transaction/i.test(text)) return [];
    const line = [...linesOf(text)].find((each) => LOOSE_MARKER.test(each.text))?.number;
    const message = 'sqlx ignores this marker, and runs the file in a transaction.';
    return line ? [{ line, message, fix: `-- Begin the file with exactly: ${MARKER}`, isUncertain: true }] : [];
  },
  execution: 'transaction',
  executionOf: (sql) => (sql.startsWith(MARKER) ? 'single-query' : 'transaction'),
  noTransaction: `${MARKER} as its first line`,
  write(version, draft, folder) {
    const sql = draft.transactional === false ? `${MARKER}\n${draft.sql}` : draft.sql;
    return (countNames(folder, /\.up\.sql$/) > 0 ? pairedFiles : singleFile)(version, { ...draft, sql });
  },
  historyTable: tableIgnoring([]),
};
