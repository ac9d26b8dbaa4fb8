// Read and run: drizzle-orm 0.45 (migrator.js, pg-core/dialect.js) and 1.0.0-rc.4 (migrator.js, pg-core/async/session.js,
// up-migrations/pg.js). It takes no lock.
import { quoteLiteral } from '@sbtools/schema';
import { SbtError } from '@sbtools/sdk/errors';
import { hashContent } from '@sbtools/sdk/hash';
import { decodeSql, splitStatements, tokenize } from '@sbtools/sql/text';
import * as z from 'zod';
import {
  failIfSql,
  type HistoryRecord,
  type HistoryRow,
  type HistoryTable,
  literals,
  renamed,
} from '../history-table.js';
import type { Migration } from '../migration.js';
import type { Folder, Query, Runner, RunnerProblem } from '../runner.js';
import { countNames, findInManifests, looseSql, namedByManifest, textOf } from '../shared/evidence.js';
import { spansOf } from '../shared/lines.js';
import { byVersion, folderRole, idOf, isSql, nameOf } from '../shared/names.js';
import { endingInNewline } from '../shared/writing.js';
import { bare } from './bare.js';

const JOURNAL = 'meta/_journal.json';
const CONFIG = /^drizzle\.config\./;
const BREAKPOINT = '--> statement-breakpoint';

const journalSchema = z.looseObject({
  entries: z.array(z.looseObject({ tag: z.string(), when: z.number().optional() })),
});
type Journal = z.infer<typeof journalSchema>;

function readJournal({ files }: Folder): Journal | undefined {
  const file = files.find(({ name }) => name === JOURNAL);
  try {
    return file && journalSchema.parse(JSON.parse(decodeSql(file.bytes).text));
  } catch {
    throw new SbtError('INVALID_JOURNAL', `${file?.path} is not a valid Drizzle journal`, {
      hint: 'Restore it from git, or resolve its merge conflict.',
    });
  }
}

const hashOf = (text: string): string => hashContent(text).slice('sha256:'.length);

/** The journal's time, or in 1.0 the time in the folder's name. */
const timeOf = ({ when, id }: Migration): number =>
  when ?? (Date.parse(id.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d).*/s, '$1-$2-$3T$4:$5:$6Z')) || 0);

/** Rows from before 1.0 have no name. Its own upgrade matches them by time and then by hash. */
function read(rows: readonly HistoryRow[], migrations: readonly Migration[]): HistoryRecord[] {
  const unmatched = new Set(migrations);
  const hashes = new Map(
    migrations.map((migration) => {
      const text = textOf(migration).replaceAll('\r\n', '\n');
      return [migration, [textOf(migration), text, text.replaceAll('\n', '\r\n')].map(hashOf)];
    }),
  );
  const hasHash = (row: HistoryRow, migration: Migration): boolean => !!hashes.get(migration)?.includes(row.hash ?? '');
  const hasTime = ({ created_at }: HistoryRow, migration: Migration): boolean =>
    timeOf(migration) === Number(created_at) - (migration.when === undefined ? Number(created_at) % 1000 : 0);
  const tests: (typeof hasHash)[] = [
    (row, migration) => (row.name ? row.name === migration.id : hasTime(row, migration) && hasHash(row, migration)),
    (row, migration) => !row.name && hasTime(row, migration),
    (row, migration) => !row.name && hasHash(row, migration),
  ];
  const matches = new Map<HistoryRow, Migration>();
  for (const test of tests) {
    for (const row of rows.filter((each) => !matches.has(each))) {
      const migration = [...unmatched].find((each) => test(row, each));
      if (migration && unmatched.delete(migration)) matches.set(row, migration);
    }
  }
  const records = rows.map((row): HistoryRecord => {
    const migration = matches.get(row);
    const isEdited = migration && row.hash?.length === 64 ? !hasHash(row, migration) : undefined;
    return { key: row.name ?? row.created_at ?? '', migration, isEdited, appliedAt: row.applied_at };
  });
  const newest = Math.max(...rows.map(({ created_at }) => Number(created_at)));
  const passedOver = [...unmatched].filter(({ when }) => when !== undefined && when <= newest);
  return [...records, ...passedOver.map((migration) => ({ key: keyOf(migration), migration, isPassedOver: true }))];
}

const keyOf = ({ when, id }: Migration): string => String(when ?? id);

/** The name is read through the row, since only 1.0's table has that column. */
const hasKey = (key: string): string => `coalesce(to_jsonb(entry) ->> 'name', created_at::text) = ${quoteLiteral(key)}`;

const tableWith = (laterColumns: string): HistoryTable => ({
  schema: 'drizzle',
  name: '__drizzle_migrations',
  columns: ['id', 'hash', 'created_at'],
  laterColumns: ['name', 'applied_at'],
  createSql: (table) =>
    `create table ${table} (id serial primary key, hash text not null, created_at bigint${laterColumns})`,
  keyOf,
  read,
  insertSql(table, migration, columns) {
    const [hash, time] = [hashOf(textOf(migration)), String(timeOf(migration))];
    const name = columns.includes('name') ? [migration.id] : [];
    // In 1.0, folders that are made in the same second can hold the same SQL.
    const isSame = name.length > 0 ? `name = ${literals(...name)}` : `hash = '${hash}' and created_at = ${time}`;
    return `${failIfSql(`exists (select from ${table} where ${isSame})`)};
      insert into ${table} (hash, created_at${name.length > 0 ? ', name' : ''}) values (${literals(hash, time, ...name)})`;
  },
  deleteSql: (table, key) =>
    `delete from ${table} entry where ${hasKey(key)} or created_at::text = ${quoteLiteral(key)}`,
  checksumSql: (table, key, migration) =>
    `update ${table} entry set hash = '${hashOf(textOf(migration))}' where ${hasKey(key)}`,
});

function configuredTable(folder: Folder, laterColumns = ''): HistoryTable {
  const [name, schema] = ['table', 'schema'].map((key) => {
    const pattern = new RegExp(`migrations"?\\s*:\\s*\\{[^}]*\\b${key}"?\\s*:\\s*['"\`]([^'"\`$]+)['"\`]`);
    return findInManifests(folder, CONFIG, pattern)?.value;
  });
  return renamed(tableWith(laterColumns), name, schema);
}

/** Some of its drivers take only one statement in a query. */
function withBreakpoints(sql: string): string {
  const ends = splitStatements(sql).map(({ end }) => sql.indexOf(';', end) + 1);
  const parts = ends.map((end, index) => sql.slice(ends[index - 1], index < ends.length - 1 ? end : undefined));
  if (parts.length < 2 || sql.includes(BREAKPOINT)) return endingInNewline(sql);
  return endingInNewline(
    parts.map((part, index) => (index === 0 || /^\r?\n/.test(part) ? part : `\n${part}`)).join(BREAKPOINT),
  );
}

function queries(sql: string): Query[] {
  const edges = [0, ...spansOf(sql, /--(?:>|(?<=;--)) statement-breakpoint/g).map(({ start }) => start)];
  return edges.map((start, index) => ({ start, end: edges[index + 1] ?? sql.length }));
}

/** It cuts at a breakpoint wherever that stands. */
const checkFile = (sql: string): RunnerProblem[] =>
  splitStatements(sql)
    .filter(
      ({ text }) =>
        text.includes(BREAKPOINT) &&
        [...tokenize(text)].some(
          ({ kind, start, end }) => kind !== 'comment' && text.slice(start, end).includes(BREAKPOINT),
        ),
    )
    .map(({ line }) => ({
      line,
      message: `Drizzle cuts this statement in two at the ${BREAKPOINT} inside it, so it fails.`,
      fix: '-- Remove that breakpoint.',
    }));

/** A breakpoint also ends a statement that has no semicolon. One is put in there, in a way that keeps the columns. */
function forwardSql(text: string): string {
  if (!/[^;\s]\s*--> statement-breakpoint/.test(text)) return text;
  let [sql, isOpen] = [text, false];
  for (const { kind, start, end } of tokenize(text)) {
    const isBreakpoint = kind === 'comment' && text.startsWith(BREAKPOINT, start);
    if (isBreakpoint && isOpen) sql = `${sql.slice(0, start)};--${sql.slice(start + 3)}`;
    if (kind !== 'comment' || isBreakpoint) isOpen = !isBreakpoint && text.slice(start, end) !== ';';
  }
  return sql;
}

/** Before 1.0 it runs what its journal lists, in that order. */
function journalVariant(journal: Journal, folder: Folder): Partial<Runner> {
  const entries = new Map(journal.entries.map(({ tag, when }, place) => [`${tag}.sql`, { place, when }]));
  const placeOf = (filename: string): number => entries.get(filename)?.place ?? 0;
  return {
    roleOf(filename) {
      const entry = entries.get(filename);
      return entry ? { ...nameOf(idOf(filename)), when: entry.when } : { skipped: `${JOURNAL} does not list it` };
    },
    compare: (left, right) => placeOf(left.file.name) - placeOf(right.file.name),
    checkFolder: () =>
      [...entries.keys()]
        .filter((filename) => !folder.files.some(({ name }) => name === filename))
        .map((filename) => ({
          path: folder.files.find(({ name }) => name === JOURNAL)?.path,
          message: `The journal lists ${filename}, which does not exist. Drizzle stops there, and runs nothing.`,
          fix: '-- Restore the file, or take its entry out of the journal.',
        })),
    write(version, { name, sql }, _folder, now) {
      const tag = `${version}_${name}`;
      // Drizzle skips an entry whose time is not after the newest applied one.
      const when = Math.max(now.getTime(), ...journal.entries.map((entry) => (entry.when ?? 0) + 1));
      const format = journal.entries.at(-1)?.version ?? '7';
      const entry = { idx: journal.entries.length, version: format, when, tag, breakpoints: true };
      return [
        { filename: `${tag}.sql`, content: withBreakpoints(sql) },
        { filename: JOURNAL, content: JSON.stringify({ ...journal, entries: [...journal.entries, entry] }, null, 2) },
      ];
    },
  };
}

/** From 1.0 on each migration has a folder, and it runs those whose name it has not recorded. */
const folderVariant = (folder: Folder): Partial<Runner> => ({
  roleOf: folderRole('migration.sql'),
  compare: (left, right) => idOf(left.file.name).localeCompare(idOf(right.file.name), 'en'),
  firstVersion: undefined,
  write: (version, { name, sql }) => [{ filename: `${version}_${name}/migration.sql`, content: withBreakpoints(sql) }],
  historyTable: configuredTable(folder, ', name text, applied_at timestamptz default now()'),
});

const hasFolders = (folder: Folder): boolean => countNames(folder, /^[^/]+\/migration\.sql$/) > looseSql(folder).length;

export const drizzle: Runner = {
  layout: 'drizzle',
  title: 'Drizzle',
  detect(folder) {
    // Drizzle can write into Supabase's folder, where the Supabase CLI runs files that the journal does not list.
    if (countNames(folder, /^meta\/_journal\.json$/) > 0)
      return { strength: /(^|\/)supabase\/migrations$/.test(folder.dir) ? 2 : 3, reason: `it has ${JOURNAL}` };
    if (!hasFolders(folder)) return undefined;
    if (countNames(folder, /^[^/]+\/snapshot\.json$/) > 0)
      return { strength: 3, reason: 'its folders hold snapshot.json' };
    return namedByManifest(folder, CONFIG);
  },
  variant(folder) {
    const journal = readJournal(folder);
    if (!journal && hasFolders(folder)) return folderVariant(folder);
    const isEmpty = !folder.files.some(({ name }) => isSql(name));
    const listed = journal ?? (isEmpty ? { version: '7', dialect: 'postgresql', entries: [] } : undefined);
    return { ...(listed && journalVariant(listed, folder)), historyTable: configuredTable(folder) };
  },
  roleOf: bare.roleOf,
  compare: byVersion,
  identity: 'name',
  firstVersion: '0000',
  forwardSql,
  checkFile,
  execution: 'transaction',
  sharesTransaction: true,
  queries,
  write: bare.write,
  historyTable: tableWith(''),
};
