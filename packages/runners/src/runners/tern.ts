// Read: jackc/tern at e73daa1: migrate/migrate.go and main.go.
import { type HistoryTable, integerVersion, literals, readUpTo, renamed } from '../history-table.js';
import type { Runner } from '../runner.js';
import { findInManifests, looseSql, mostAreNamed, namedByManifest, roughText } from '../shared/evidence.js';
import { spansOf } from '../shared/lines.js';
import { byVersion, flatRole } from '../shared/names.js';
import { endingInNewline } from '../shared/writing.js';

const DIVIDER = '---- create above / drop below ----';
const NO_TRANSACTION = '---- tern: disable-tx ----';

/** Every file is a Go template, so two braces in the SQL have to be written as an action that prints them. */
const BRACES = '{{"{{"}}';

const forwardSql = (text: string): string => (text.split(DIVIDER, 1)[0] ?? '').replaceAll(BRACES, '{{');

const roleOf = flatRole(/^\d+_.+\.sql$/s, '<number>_<name>.sql');

const historyTable: HistoryTable = {
  schema: 'public',
  name: 'schema_version',
  columns: ['version'],
  createSql: (table) => `create table ${table} (version integer primary key); insert into ${table} values (0)`,
  lockKey: () => 9628173550095224n,
  isSequential: true,
  keyOf: integerVersion,
  read: ([row], migrations) => (/^[1-9]\d*$/.test(row?.version ?? '') ? readUpTo(row?.version ?? '', migrations) : []),
  insertSql: (table, migration) => `update ${table} set version = greatest(version, ${integerVersion(migration)})`,
  deleteSql: (table, key) => `update ${table} set version = least(version, ${literals(key)}::integer - 1)`,
};

const escaped = (sql: string): string => endingInNewline(sql).replaceAll('{{', BRACES);

export const tern: Runner = {
  layout: 'tern',
  title: 'tern',
  detect(folder) {
    if (!mostAreNamed(folder, /^\d{1,6}_.+\.sql$/s)) return undefined;
    const files = looseSql(folder);
    const divided = files.filter((file) => roughText(file).includes(DIVIDER)).length;
    if (divided > 0 && divided >= files.length / 2) return { strength: 3, reason: `its files say ${DIVIDER}` };
    return namedByManifest(folder, /^tern\.conf$/) ?? namedByManifest(folder, /^go\.mod$/, /jackc\/tern/);
  },
  variant(folder) {
    const name = findInManifests(folder, /^tern\.conf$/, /^\s*version_table\s*=\s*([\w."]+)/m)?.value;
    return name ? { historyTable: renamed({ ...historyTable, schema: undefined }, name) } : undefined;
  },
  roleOf: (filename) =>
    filename.includes('/')
      ? { skipped: 'it runs only where a template includes it', isExpected: true }
      : roleOf(filename),
  compare: byVersion,
  identity: 'version',
  firstVersion: '001',
  checkFolder(migrations) {
    const index = migrations.findIndex((migration, place) => integerVersion(migration) !== String(place + 1));
    const message = `tern wants the numbers 1, 2, 3 and so on with no gap or repeat, and runs nothing: this should be ${index + 1}.`;
    return index < 0
      ? []
      : [{ path: migrations[index]?.path, message, fix: '-- Renumber the files that have not run.' }];
  },
  markers: { any: /^\s*---- (create above \/ drop below|tern: disable-tx) ----/, down: /^\s*---- create above/ },
  forwardSql,
  checkFile: (text) =>
    /^[ \t]*(?!--)\S/m.test(forwardSql(text))
      ? []
      : [
          {
            message: 'tern refuses a migration with no SQL above its divider.',
            fix: '-- Write its SQL, or remove it.',
          },
        ],
  // Actions outside a string are reported as a template. Those inside one read well enough to be checked.
  placeholders: (sql) => spansOf(sql, /\{\{(?<='[^'\n]{0,200})-?\s*[.$a-z][^'\n]*?\}\}(?=[^'\n]*')/g),
  execution: 'transaction',
  executionOf: (text) => (forwardSql(text).split('\n').includes(NO_TRANSACTION) ? 'statements' : 'transaction'),
  noTransaction: `a line ${NO_TRANSACTION}`,
  write(version, { name, sql, down, transactional }) {
    const up = `${transactional === false ? `${NO_TRANSACTION}\n` : ''}${escaped(sql)}`;
    return [{ filename: `${version}_${name}.sql`, content: `${up}\n${DIVIDER}\n${down ? `\n${escaped(down)}` : ''}` }];
  },
  historyTable,
};
