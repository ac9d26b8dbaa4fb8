// Read: golang-migrate/migrate at 18966c75: source/parse.go, database/util.go and database/postgres/postgres.go.
import { integerVersion, literals, readUpTo } from '../history-table.js';
import type { Runner } from '../runner.js';
import { crc32 } from '../shared/crc32.js';
import { countNames, mostAreNamed, namedByManifest } from '../shared/evidence.js';
import { byVersion, flatRole } from '../shared/names.js';
import { pairedFiles } from '../shared/writing.js';

const roleOf = flatRole(/^\d+_.*\.up\.sql$/s, '<digits>_<name>.up.sql');

const setVersionSql = (table: string, version: string): string =>
  `insert into ${table} (version, dirty) values (${literals(version)}, false)`;

export const golangMigrate: Runner = {
  layout: 'golang-migrate',
  title: 'golang-migrate',
  detect(folder) {
    if (!mostAreNamed(folder, /\.(up|down)\.sql$/)) return undefined;
    const manifest = namedByManifest(folder, /^go\.mod$/, /golang-migrate\/migrate/);
    if (manifest || countNames(folder, /^\d+_[^/]*\.up\.sql$/) === 0) return manifest;
    return { strength: 1, reason: 'its files end in .up.sql and .down.sql' };
  },
  roleOf: (filename) => (/^[^/]*\.down\.sql$/.test(filename) ? 'support' : roleOf(filename)),
  compare: byVersion,
  identity: 'version',
  execution: 'single-query',
  write: pairedFiles,
  historyTable: {
    name: 'schema_migrations',
    columns: ['version', 'dirty'],
    createSql: (table) => `create table ${table} (version bigint primary key, dirty boolean not null)`,
    lockKey: ({ schema, name, database }) =>
      BigInt(Math.imul(crc32(`${schema}\0${name}\0${database}`), 1486364155) >>> 0),
    isSequential: true,
    keyOf: integerVersion,
    read: ([row], migrations) => (row?.version ? readUpTo(row.version, migrations, row.dirty === 'true') : []),
    insertSql: (table, migration) =>
      `delete from ${table} where version < ${integerVersion(migration)};
      ${setVersionSql(table, integerVersion(migration))}`,
    deleteSql: (table, key, previous) =>
      `with forgotten as (delete from ${table} where version >= ${literals(key)} returning version)
      insert into ${table} (version, dirty)
        select ${previous ? integerVersion(previous) : 0}, false from forgotten limit ${previous ? 1 : 0}`,
  },
};
