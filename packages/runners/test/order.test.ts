import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LAYOUTS, SbtError } from '../../sdk/src/index.js';
import { matchRunner, orderMigrations } from '../src/index.js';
import { folder, journal, names } from './folder.js';

const all = (text, ...files) => Object.fromEntries(files.map((name) => [name, text]));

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
      ['V10__c.sql', 'V2_1__b.sql', 'sub/V2__a.sql', 'U2__a.sql', 'U10__c.sql'],
      ['sub/V2__a.sql', 'V2_1__b.sql', 'V10__c.sql'],
    ],
    [
      'flyway',
      ['afterMigrate.sql', 'a/R__2.sql', 'b/R__1.sql', 'V1__a.sql', 'beforeMigrate.sql', 'afterClean.sql'],
      ['beforeMigrate.sql', 'V1__a.sql', 'b/R__1.sql', 'a/R__2.sql', 'afterMigrate.sql'],
    ],
    ['flyway', ['B3__old.sql', 'B5__all.sql', 'V5__e.sql', 'V6__f.sql'], ['B5__all.sql', 'V6__f.sql']],
    ['flyway', ['B2__all.sql', 'V1__a.sql', 'V2__b.sql', 'V3__c.sql'], ['V1__a.sql', 'V2__b.sql', 'V3__c.sql']],
    ['golang-migrate', ['10_b.up.sql', '10_b.down.sql', '9_a.up.sql'], ['9_a.up.sql', '10_b.up.sql']],
    ['drizzle', { 'b.sql': '', 'a.sql': '', 'c.sql': '', 'meta/_journal.json': journal('b', 'a') }, ['b.sql', 'a.sql']],
    [
      'drizzle',
      ['2_b/migration.sql', '1_a/migration.sql', '1_a/snapshot.json'],
      ['1_a/migration.sql', '2_b/migration.sql'],
    ],
    ['goose', { '10_b.sql': '-- +goose Up', '9_a.sql': '' }, ['9_a.sql', '10_b.sql']],
    ['dbmate', all('-- migrate:up', '1_a.sql', '2_b.sql', '10_c.sql'), ['10_c.sql', '1_a.sql', '2_b.sql']],
    ['sql-migrate', all('-- +migrate Up', 'a.sql', '10-b.sql', '2-c.sql'), ['2-c.sql', '10-b.sql', 'a.sql']],
    [
      'node-pg-migrate',
      all('-- Up Migration', '1800000000000_b.sql', '20200101000000000_a.sql'),
      ['20200101000000000_a.sql', '1800000000000_b.sql'],
    ],
    [
      'tern',
      all('select 1;\n---- create above / drop below ----', '2_b.sql', '001_a.sql', 'shared/v.sql'),
      ['001_a.sql', '2_b.sql'],
    ],
    [
      'graphile-migrate',
      all('--! Previous: -', 'current.sql', 'committed/000002-b.sql', 'committed/000001.sql'),
      ['committed/000001.sql', 'committed/000002-b.sql', 'current.sql'],
    ],
    ['bare', ['1_a_up.sql', '1_a_down.sql', '2_scale_down.sql'], ['1_a_up.sql', '2_scale_down.sql']],
    ['bare', ['10 b.sql', '9_a.sql', 'views.sql', 'old/1_x.sql'], ['9_a.sql', '10 b.sql', 'views.sql']],
  ])('%s: %j', (layout, files, order) => {
    const ordered = orderMigrations(folder(files));
    expect([ordered.layout, names(ordered.migrations)]).toEqual([layout, order]);
  });

  it('supabase, which sorts by file name and skips other names and an early init', () => {
    const files = ['20200101000000_init.sql', '9_a.sql', '90_b.sql', '91-c.sql', '92_d.SQL', 'down/9_a.sql'];
    const { migrations, skipped } = orderMigrations(folder(files, { dir: 'supabase/migrations' }));
    expect(names(migrations)).toEqual(['90_b.sql', '9_a.sql']);
    expect(names(skipped)).toEqual(['20200101000000_init.sql', '91-c.sql', '92_d.SQL']);
  });

  it('keeps the migrations that are programs in their places', () => {
    const { migrations, withPrograms } = orderMigrations(folder(all('-- +goose Up', '1_a.sql', '2_b.go', '3_c.sql')));
    expect([names(migrations), names(withPrograms)]).toEqual([
      ['1_a.sql', '3_c.sql'],
      ['1_a.sql', '2_b.go', '3_c.sql'],
    ]);
  });
});

describe('detection', () => {
  it.each([
    ['sqlx', ['1_a.sql'], { 'Cargo.toml': 'sqlx = "0.8"' }],
    ['sqlx', ['1_a.up.sql', '1_a.down.sql', '2_b.sql'], { 'Cargo.toml': 'sqlx.workspace = true' }],
    ['golang-migrate', [], { 'go.mod': 'github.com/golang-migrate/migrate/v4 v4.18.1' }],
    ['node-pg-migrate', ['1_a.sql'], { 'package.json': '"node-pg-migrate": "^9"' }],
    ['tern', ['001_a.sql'], { 'tern.conf': '' }],
    ['drizzle', ['20260101000000_a/migration.sql'], { 'drizzle.config.ts': '' }],
    ['goose', all('-- +goose Up', '1_a.sql'), { 'Cargo.toml': 'sqlx = "0.8"' }],
    ['bare', ['1_a.sql'], { 'go.mod': 'github.com/pressly/goose/v3' }],
  ])('finds %s in %j with %j', (layout, files, manifests) => {
    expect(matchRunner(folder(files, { manifests })).layout).toBe(layout);
  });

  it.each([
    '-- migrate:up',
    '-- +goose Up',
    '-- +migrate Up',
    '-- Up Migration',
    '---- create above / drop below ----',
  ])('is not turned by one file that says %s', (marker) => {
    expect(matchRunner(folder({ '1_a.sql': '', '2_b.sql': '', '3_c.sql': marker })).layout).toBe('bare');
  });

  it('says how sure it is, and never throws', () => {
    expect(matchRunner(folder(['V1__a.sql']))).toMatchObject({ strength: 1, count: 1 });
    expect(matchRunner(folder({ 'meta/_journal.json': '<<<<' }))).toMatchObject({ layout: 'drizzle', count: 0 });
  });
});

describe('a history in subfolders', () => {
  it.each([
    [
      ['default/1_a/up.sql', 'default/1_a/down.sql', 'default/2_b/up.sql'],
      ['default/1_a/up.sql', 'default/2_b/up.sql'],
    ],
    [
      ['users/3_c.sql', 'users/1_a.sql', 'billing/2_b.sql'],
      ['users/1_a.sql', 'billing/2_b.sql', 'users/3_c.sql'],
    ],
    [
      ['v1.10/1_a.sql', 'v1.9/2_b.sql', 'v1.9/1_a.sql'],
      ['v1.9/1_a.sql', 'v1.9/2_b.sql', 'v1.10/1_a.sql'],
    ],
    [
      ['10_b/deploy.sql', '9_a/deploy.sql', '9_a/rollback.sql'],
      ['9_a/deploy.sql', '10_b/deploy.sql'],
    ],
  ])('is read from %j', (files, order) => {
    const { migrations, skipped } = orderMigrations(folder(files));
    expect([names(migrations), skipped, new Set(migrations.map(({ id }) => id)).size]).toEqual([
      order,
      [],
      order.length,
    ]);
  });

  it.each([[['a/b/schema.sql']], [['mysql/1_a.sql', 'postgres/1_a.sql']]])('is refused with no order: %j', (files) => {
    expect(() => orderMigrations(folder(files))).toThrow(/no migration of the bare layout/);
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
        const { migrations, skipped } = orderMigrations(folder(files), layout);
        expect(new Set(names([...migrations, ...skipped])).size).toBe(migrations.length + skipped.length);
      } catch (error) {
        expect(error).toBeInstanceOf(SbtError);
      }
    },
  );
  fc.assert(property, { seed: 9, numRuns: 1500 });
});
