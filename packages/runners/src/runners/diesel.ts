// Read: diesel-rs/diesel at 04cc1b0b: diesel_migrations/src/{migration_harness,file_based_migrations}.rs,
// migrations_internals/src/lib.rs and diesel/src/migration/setup_migration_table.sql. It takes no lock in the database.
import { compareText } from '@sbtools/schema';
import { keyedBy, literals } from '../history-table.js';
import type { Runner } from '../runner.js';
import { countNames, looseSql, mostAreNamed, namedByManifest } from '../shared/evidence.js';
import { folderRole, idOf } from '../shared/names.js';
import { endingInNewline } from '../shared/writing.js';

/** All before the first underscore, without its dashes. */
const versionOf = (id: string): string => (id.split('_', 1)[0] ?? '').replaceAll('-', '');

export const diesel: Runner = {
  layout: 'diesel',
  title: 'Diesel',
  detect(folder) {
    const manifest = namedByManifest(folder, /^diesel\.toml$/) ?? namedByManifest(folder, /^Cargo\.toml$/, /\bdiesel/);
    if (countNames(folder, /^[^/]+\/up\.sql$/) > looseSql(folder).length)
      return manifest ?? { strength: 1, reason: 'its folders hold up.sql' };
    return mostAreNamed(folder, /^$/) ? manifest : undefined;
  },
  roleOf: folderRole('up.sql'),
  compare: (left, right) => compareText(versionOf(idOf(left.file.name)), versionOf(idOf(right.file.name))),
  identity: 'version',
  checkFile: (text) =>
    text === '' ? [{ message: 'Diesel refuses an empty up.sql.', fix: '-- Write its SQL, or remove its folder.' }] : [],
  sidecarOf: (filename) => filename.replace(/up\.sql$/, 'metadata.toml'),
  execution: 'transaction',
  // In a metadata.toml that does not set it, run_in_transaction is false.
  executionOf: (_sql, metadata) =>
    metadata === undefined || /^\s*"?run_in_transaction"?\s*=\s*true/m.test(metadata) ? 'transaction' : 'single-query',
  noTransaction: 'run_in_transaction = false in a metadata.toml beside it',
  write(version, { name, sql, down, transactional }) {
    const folder = `${version.replace(/^(\d{4})(\d\d)(\d\d)(\d{6})$/, '$1-$2-$3-$4')}_${name}`;
    return [
      { filename: `${folder}/up.sql`, content: endingInNewline(sql) },
      // Diesel refuses an empty file.
      { filename: `${folder}/down.sql`, content: endingInNewline(down || '-- Nothing to undo.') },
      ...(transactional === false
        ? [{ filename: `${folder}/metadata.toml`, content: 'run_in_transaction = false\n' }]
        : []),
    ];
  },
  historyTable: {
    name: '__diesel_schema_migrations',
    columns: ['version', 'run_on'],
    createSql: (table) =>
      `create table ${table} (version varchar(50) primary key, run_on timestamp not null default current_timestamp)`,
    ...keyedBy('version', ({ id }) => versionOf(id), 'run_on'),
    insertSql: (table, { id }) => `insert into ${table} (version) values (${literals(versionOf(id))})`,
  },
};
