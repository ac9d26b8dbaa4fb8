// Read and run: graphile-migrate 1.4: migration.js, hash.js, header.js, current.js, pgReal.js and commands/commit.js.
import { createHash } from 'node:crypto';
import { SbtError } from '@sbtools/sdk/errors';
import { type Span, tokenize } from '@sbtools/sql/text';
import { keyedBy, literals, readByKey } from '../history-table.js';
import type { Migration } from '../migration.js';
import type { Folder, Runner, RunnerProblem } from '../runner.js';
import { countNames, findInManifests, namedByManifest, roughText, textOf } from '../shared/evidence.js';
import { hasStatements, spansOf } from '../shared/lines.js';
import { byFilename, idOf, numberedName } from '../shared/names.js';

/** The migrations folder may be named as the one above `committed`, or as that itself. */
const COMMITTED = /^(?:committed\/)?\d+(?:-[\w-]*)?\.sql$/;
const CURRENT = /^current(?:\/\d+(?:-[\w-]*)?)?\.sql$/;
const CONFIG = /^\.gmrc/;

function parse(text: string): { headers: Map<string, string>; body: string } {
  const [head = ''] = /^(?:--! [A-Z]\w*(?::.*)?(?:\n|$))*/.exec(text) ?? [];
  const headers = [...head.matchAll(/^--! (\w+):?(.*)/gm)].map(
    ([, key = '', value = '']) => [key, value.trim()] as const,
  );
  return { headers: new Map(headers), body: text.slice(head.length).trim() };
}

const headerOf = (migration: Pick<Migration, 'bytes'>, key: string): string =>
  new RegExp(`^--! ${key}:(.*)`, 'm').exec(textOf(migration))?.[1]?.trim() ?? '';

const hashOf = (body: string, previous: string): string =>
  `sha1:${createHash('sha1')
    .update(`${`${previous === '-' ? '' : previous}\n${body}`.trim()}\n`)
    .digest('hex')}`;

function checkFolder(migrations: readonly Migration[]): RunnerProblem[] {
  let previous = '-';
  for (const migration of migrations.filter(({ kind }) => kind === undefined)) {
    const { headers, body } = parse(textOf(migration));
    const refusal = (why: string, fix: string): RunnerProblem[] => [
      { path: migration.path, line: 1, message: `graphile-migrate refuses this file: ${why}.`, fix },
    ];
    if (!headers.has('Hash') || !headers.has('Previous'))
      return refusal(
        'it lacks its Previous and Hash lines',
        '-- Write it in current.sql, and run graphile-migrate commit.',
      );
    if (headers.get('Previous') !== previous)
      return refusal('its Previous line is not the hash of the file before it', '-- Uncommit it, and commit it again.');
    if ((hashOf(body, previous) === headers.get('Hash')) === headers.has('AllowInvalidHash'))
      return refusal('its Hash line does not fit its SQL', '-- Undo the edit, or add the line --! AllowInvalidHash.');
    previous = headers.get('Hash') ?? '';
  }
  return [];
}

/** It replaces the names in .gmrc wherever they stand. Outside a string, `:NAME` can be nothing else. */
function variant(folder: Folder): Partial<Runner> {
  const config = findInManifests(folder, CONFIG, /^([\s\S]*)/)?.value ?? '';
  const names = [...config.matchAll(/^(?!\s*\/\/).*?["'](:[A-Z][A-Z\d_]*)["']\s*:/gm)].map(([, name]) => name);
  const known = new RegExp(`(?<!:)(?:${[':DATABASE_NAME', ':DATABASE_OWNER', ...names].join('|')})\\b`, 'g');
  const placeholders = (sql: string): Span[] => {
    if (!/:[A-Z]/.test(sql)) return [];
    const unknown = [...tokenize(sql)].flatMap(({ kind, start, end }) =>
      kind === 'word' && /^[\s(,=]:[A-Z][A-Z\d_]+$/.test(sql.slice(start - 2, end)) ? [{ start: start - 1, end }] : [],
    );
    return [...spansOf(sql, known), ...unknown];
  };
  return { variantKey: names.join(), placeholders };
}

const write: Runner['write'] = (version, { name, sql, transactional }, { files }) => {
  const current = files.find((file) => CURRENT.test(file.name) && hasStatements(textOf(file)));
  if (current) {
    throw new SbtError(
      'RUNNER_CANNOT_RUN',
      `${current.path} is not committed yet, and would run after a new migration`,
      {
        hint: 'Run graphile-migrate commit first, or write the change in that file.',
        refusal: true,
      },
    );
  }
  if (!hasStatements(sql)) {
    throw new SbtError(
      'RUNNER_CANNOT_RUN',
      'A committed migration of graphile-migrate holds its own hash, so it cannot be filled in later',
      {
        hint: 'Write the SQL in current.sql, and run graphile-migrate commit.',
        refusal: true,
      },
    );
  }
  const last = files.findLast((file) => COMMITTED.test(file.name));
  const previous = last ? headerOf(last, 'Hash') : '-';
  const body = `${transactional === false ? '--! no-transaction\n' : ''}${sql.trim()}`;
  const folder = last && !last.name.includes('/') ? '' : 'committed/';
  const content = `--! Previous: ${previous}\n--! Hash: ${hashOf(body, previous)}\n--! Message: ${name}\n\n${body}\n`;
  return [{ filename: `${folder}${version}-${name}.sql`, content }];
};

const keyOf = ({ version }: Migration): string => `${version}.sql`;

export const graphileMigrate: Runner = {
  layout: 'graphile-migrate',
  title: 'graphile-migrate',
  detect(folder) {
    const first = folder.files.find(({ name }) => COMMITTED.test(name));
    if (first && roughText(first, 13) === '--! Previous:') return { strength: 3, reason: 'its files say --! Previous' };
    if (countNames(folder, CURRENT) === 0) return undefined;
    return namedByManifest(folder, CONFIG) ?? namedByManifest(folder, /^package\.json$/, /graphile-migrate/);
  },
  variant,
  roleOf(filename) {
    if (COMMITTED.test(filename)) return numberedName(idOf(filename));
    if (CURRENT.test(filename)) return { version: '', name: idOf(filename), repeatable: true, kind: 'uncommitted' };
    return { skipped: 'it is neither committed/<number>.sql nor the current migration' };
  },
  compare: (left, right) => Number(!!left.kind) - Number(!!right.kind) || byFilename(left, right),
  identity: 'version',
  firstVersion: '000001',
  checkFolder,
  markers: { any: /^--!\s*no-transaction\b/ },
  execution: 'transaction',
  executionOf: (text) => (/^--!\s*no-transaction\b/.test(parse(text).body) ? 'single-query' : 'transaction'),
  noTransaction: '--! no-transaction as its first line',
  write,
  historyTable: {
    schema: 'graphile_migrate',
    name: 'migrations',
    columns: ['hash', 'previous_hash', 'filename', 'date'],
    companions: ['current'],
    createSql: (table) => `create table ${table} (
      hash text primary key, previous_hash text references ${table}, filename text not null,
      date timestamptz not null default now());
      create table if not exists graphile_migrate.current (
      filename text primary key default 'current.sql', content text not null, date timestamptz not null default now())`,
    lockKey: () => 4727445306447283n,
    isSequential: true,
    ...keyedBy('filename', keyOf),
    read: (rows, migrations) =>
      readByKey(rows, migrations, keyOf, ({ filename, hash, date }, find) => {
        const migration = find(filename ?? '');
        return { key: filename ?? '', isEdited: migration && hash !== headerOf(migration, 'Hash'), appliedAt: date };
      }),
    insertSql: (table, migration) =>
      `insert into ${table} (hash, previous_hash, filename) values (${literals(headerOf(migration, 'Hash'))},
        nullif(${literals(headerOf(migration, 'Previous'))}, '-'), ${literals(keyOf(migration))})`,
    // Each row refers to the one before it, so those after it have to go in the same statement.
    deleteSql: (table, key) => `delete from ${table} where filename >= ${literals(key)}`,
  },
};
