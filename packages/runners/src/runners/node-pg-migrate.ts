// Read and run: node-pg-migrate 9.0: sqlMigration.js, migrationLoader.js, runner.js, migration.js, utils/comparators.js,
// and its command's default for --single-transaction.
import { type HistoryTable, keyedBy, literals, renamed } from '../history-table.js';
import type { Entry, Runner, RunnerProblem } from '../runner.js';
import { findInManifests, looseSql, markedFiles, mostAreNamed, namedByManifest } from '../shared/evidence.js';
import { blanked, hasStatements } from '../shared/lines.js';
import { flatRole, idOf, numberedName } from '../shared/names.js';
import { sectionedFile } from '../shared/writing.js';

const UP = /^[ \t]*--[\s-]*up\s+migration/im;
const DOWN = /^[ \t]*--[\s-]*down\s+migration/im;

/** Without an up marker it runs the whole file, its down section too. */
function forwardSql(text: string): string {
  const [up, down] = [text.search(UP), text.search(DOWN)];
  return up < 0 ? text : blanked(text.slice(0, up)) + text.slice(up, down < up ? undefined : down);
}

function checkFile(text: string): RunnerProblem[] {
  const [up, down] = [text.search(UP), text.search(DOWN)];
  const fix = '-- Begin the file with -- Up Migration.';
  if (up < 0 && down >= 0 && hasStatements(text.slice(down))) {
    const line = text.slice(0, down).split('\n').length;
    return [
      { line, message: 'With no -- Up Migration line, node-pg-migrate runs this down section on the way up.', fix },
    ];
  }
  const preamble = up < 0 ? '' : text.slice(0, down >= 0 && down < up ? down : up);
  const message = 'node-pg-migrate never runs the SQL above the first marker.';
  return hasStatements(preamble) ? [{ line: 1, message, fix }] : [];
}

/** Seventeen digits are a date, and sort among the milliseconds of other names. */
const timeOf = ({ version }: Entry): number =>
  version.length === 17
    ? Date.parse(version.replace(/(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)/, '$1-$2-$3T$4:$5:$6.').concat('Z'))
    : Number(version);

const roleOf = flatRole(/^\d.*\.sql$/is, '<digits>_<name>.sql');

const historyTable: HistoryTable = {
  schema: 'public',
  name: 'pgmigrations',
  columns: ['id', 'name', 'run_on'],
  createSql: (table) =>
    `create table ${table} (id serial primary key, name varchar(255) not null, run_on timestamp not null)`,
  lockKey: () => 7241865325823964n,
  ...keyedBy('name', ({ id }) => id, 'run_on'),
  insertSql: (table, { id }) => `insert into ${table} (name, run_on) values (${literals(id)}, now())`,
};

export const nodePgMigrate: Runner = {
  layout: 'node-pg-migrate',
  title: 'node-pg-migrate',
  detect(folder) {
    if (!mostAreNamed(folder, /^\d/)) return undefined;
    const manifest = namedByManifest(folder, /^package\.json$/, /node-pg-migrate/);
    // Home-made runners use the same comments, so without a manifest the names must be its own too.
    if (!manifest && !mostAreNamed(folder, /^(\d{13}|\d{17})\D/)) return undefined;
    return markedFiles(folder, UP, '-- Up Migration') ?? manifest;
  },
  variant(folder) {
    const flag = (names: string): string | undefined =>
      findInManifests(folder, /^package\.json$/, new RegExp(`node-pg-migrate.* (?:${names})[= ](\\w+)`))?.value;
    const sessionSchema = flag('--schema|-s');
    const schema = flag('--migrations-schema') ?? sessionSchema;
    const isSeparate = findInManifests(folder, /^package\.json$/, /node-pg-migrate.*--no-single-transaction/);
    return {
      variantKey: isSeparate && 'separate',
      sharesTransaction: !isSeparate,
      historyTable: { ...renamed(historyTable, flag('--migrations-table|-t'), schema), sessionSchema },
    };
  },
  roleOf(filename) {
    if (/^\d[^/]*(?<!\.d)\.[cm]?[jt]s$/.test(filename)) return { ...numberedName(idOf(filename)), kind: 'code' };
    return /^[^/]*\.down\.sql$/.test(filename) ? 'support' : roleOf(filename);
  },
  compare: (left, right) =>
    timeOf(left) - timeOf(right) ||
    left.file.name.localeCompare(right.file.name, 'en', { numeric: true, ignorePunctuation: true }),
  identity: 'name',
  firstVersion: (now) => String(now.getTime()),
  checkFolder: (_migrations, folder) =>
    looseSql(folder)
      .filter(({ name }) => !/^\d/.test(name))
      .map(({ path }) => ({
        path,
        message: 'node-pg-migrate stops at a name that does not begin with a number, unless it is told to ignore it.',
        fix: '-- Rename it, or move it out of the migrations folder.',
        isUncertain: true,
      })),
  markers: { any: /^\s*--[\s-]*down\s+migration[\s-]*$/i, down: /^\s*--[\s-]*down\s+migration[\s-]*$/i },
  forwardSql,
  checkFile,
  execution: 'transaction',
  sharesTransaction: true,
  queries: (sql) => [{ start: 0, end: sql.length }],
  write: (version, draft) => sectionedFile(version, draft, { up: '-- Up Migration', down: '-- Down Migration' }),
  historyTable,
};
