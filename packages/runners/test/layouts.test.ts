import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LAYOUTS, SbtError } from '../../sdk/src/index.js';
import { nextMigrationFiles } from '../src/new-files.js';
import { orderMigrations } from '../src/order.js';

function sources(files, dir = 'db') {
  const entries = Array.isArray(files) ? files.map((name) => [name, '']) : Object.entries(files);
  const read = entries.map(([name, text]) => ({ name, path: `${dir}/${name}`, bytes: Buffer.from(text), hash: '' }));
  return { dir, hash: '', files: read.sort((left, right) => (left.name < right.name ? -1 : 1)) };
}
const names = (migrations) => migrations.map((migration) => migration.filename);
const journal = (...tags) => JSON.stringify({ entries: tags.map((tag) => ({ tag })) });

describe('each layout is detected and ordered as its runner does', () => {
  it.each([
    [
      'prisma',
      ['2_b.sql/migration.sql', '10_a/migration.sql', 'migration_lock.toml'],
      ['10_a/migration.sql', '2_b.sql/migration.sql'],
    ],
    [
      'diesel',
      ['2020-01-02-000000_b/up.sql', '2020-01-02-000000_b/down.sql', '20200101000000_a/up.sql'],
      ['20200101000000_a/up.sql', '2020-01-02-000000_b/up.sql'],
    ],
    [
      'flyway',
      ['V10__c.sql', 'V2_1__b.sql', 'sub/V2__a.sql', 'R__view.sql', 'U2__a.sql'],
      ['sub/V2__a.sql', 'V2_1__b.sql', 'V10__c.sql', 'R__view.sql'],
    ],
    ['golang-migrate', ['10_b.up.sql', '10_b.down.sql', '9_a.up.sql'], ['9_a.up.sql', '10_b.up.sql']],
    ['drizzle', { 'b.sql': '', 'a.sql': '', 'c.sql': '', 'meta/_journal.json': journal('b', 'a') }, ['b.sql', 'a.sql']],
    ['goose', { '10_b.sql': '-- +goose Up', '9_a.sql': '' }, ['9_a.sql', '10_b.sql']],
    ['dbmate', { '1_a.sql': '-- migrate:up' }, ['1_a.sql']],
    ['sql-migrate', { '1-a.sql': '-- +migrate Up' }, ['1-a.sql']],
    ['bare', ['10 b.sql', '9_a.sql', 'views.sql', 'old/1_x.sql'], ['9_a.sql', '10 b.sql', 'views.sql']],
  ])('%s', (layout, files, order) => {
    const ordered = orderMigrations(sources(files));
    expect([ordered.layout, names(ordered.migrations)]).toEqual([layout, order]);
  });

  it('supabase, which sorts by text and skips other names', () => {
    const { migrations, skipped } = orderMigrations(
      sources(['9_a.sql', '10_b.sql', '11-c.sql', '12_d.SQL', 'down/9_a.sql'], 'supabase/migrations'),
    );
    expect([names(migrations), names(skipped)]).toEqual([
      ['10_b.sql', '9_a.sql'],
      ['11-c.sql', '12_d.SQL'],
    ]);
  });

  it('refuses a folder whose SQL no layout accounts for', () => {
    expect(() => orderMigrations(sources(['a/b/schema.sql']))).toThrow(/no migration of the bare layout/);
  });
});

describe('the forward SQL', () => {
  const only = (text) => orderMigrations(sources({ '1_a.sql': text })).migrations[0];

  it('leaves out a down section and keeps line numbers', () => {
    expect(
      only("-- +migrate Down\ndrop table t;\n-- +migrate Up notransaction\nselect '\n-- +migrate Down';"),
    ).toMatchObject({
      sql: "\n\n-- +migrate Up notransaction\nselect '\n-- +migrate Down';",
      transactional: false,
    });
  });

  it('has one checksum for every encoding and line ending', () => {
    expect(only(Buffer.from('\ufeffselect 1;\r\nselect 2;', 'utf16le')).checksum).toBe(
      only('select 1;\nselect 2;\n').checksum,
    );
  });
});

describe('new files', () => {
  const NOW = new Date('2030-05-06T07:08:59Z');
  const drafts = [
    { name: 'Añadir ../x', sql: 'select 1;' },
    { name: 'b', sql: 'select 2;', down: 'select 3;', transactional: false },
  ];

  it.each([
    [[], 'supabase', ['20300506070859_anadir_x.sql', '20300506070900_b.sql']],
    [['99_a.sql'], 'supabase', ['991_anadir_x.sql', '992_b.sql']],
    [['000009_a.up.sql'], 'golang-migrate', ['000010_anadir_x.up.sql', '000011_b.up.sql']],
    [['V7.2__a.sql'], 'flyway', ['V8__anadir_x.sql', 'V9__b.sql']],
  ])('follow %j in %s', (files, layout, expected) =>
    expect(names(nextMigrationFiles(sources(files), drafts, layout, NOW))).toEqual(expected),
  );

  it.each(LAYOUTS)('in %s are read back last, in order and without their reversal', (layout) => {
    const files = layout === 'drizzle' ? { 'meta/_journal.json': journal() } : {};
    for (const _round of [1, 2]) {
      const made = nextMigrationFiles(sources(files), drafts, layout, NOW);
      for (const { filename, content } of made.flatMap((migration) => migration.files)) files[filename] = content;
    }
    const { migrations } = orderMigrations(sources(files), layout);
    expect(migrations.map(({ sql }) => sql.match(/select \d/g).join())).toEqual([
      'select 1',
      'select 2',
      'select 1',
      'select 2',
    ]);
  });
});

it('any folder is ordered or refused, and no file counts twice', () => {
  const name = fc.string({
    unit: fc.constantFrom(
      '1',
      '20',
      '_',
      '__',
      '.',
      '-',
      '/',
      'V',
      'R',
      'a',
      ' ',
      '.up',
      '.down',
      '.sql',
      '/up',
      '/migration',
    ),
    maxLength: 6,
  });
  const property = fc.property(
    fc.uniqueArray(name.map((stem) => `${stem}.sql`)),
    fc.constantFrom(undefined, ...LAYOUTS),
    (files, layout) => {
      try {
        const { migrations, skipped } = orderMigrations(sources(files), layout);
        expect(new Set(names([...migrations, ...skipped])).size).toBe(migrations.length + skipped.length);
      } catch (error) {
        expect(error).toBeInstanceOf(SbtError);
      }
    },
  );
  fc.assert(property, { seed: 9, numRuns: 1500 });
});
