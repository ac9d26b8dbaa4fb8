import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { RUNNERS } from '@sbtools/runners';
import { describe, expect, it } from 'vitest';
import { serverUrl } from '../../../postgres/test/server.js';
import { writeFiles } from '../../../sdk/test/scratch.js';
import { projectOf, table } from './project.js';

const [A, B] = ['create table a (id int);\n', 'create table b (id int);\n'];
const digest = (algorithm, text) => createHash(algorithm).update(text).digest('hex');

const flywayRow = (rank, version, type, checksum, description = 'a') =>
  `insert into flyway_schema_history values (${rank}, ${version}, '${description}', '${type}', '', ${checksum}, 'x', now(), 0, true)`;
const flywaySum = (sql) => crc32(sql.trim()) | 0;

/** For the runners that are not on npm: the row that each writes for a first file, and what sbt must write for a second. */
const CASES = {
  prisma: {
    files: { '1_a/migration.sql': A, '2_b/migration.sql': B },
    first: `insert into _prisma_migrations (id, checksum, finished_at, migration_name) values ('1', '${digest('sha256', A)}', now(), '1_a')`,
    read: "select migration_name || ' ' || checksum from _prisma_migrations where finished_at is not null",
    second: `2_b ${digest('sha256', B)}`,
  },
  flyway: {
    files: { 'V1_0__a.sql': A, 'V2__and_b.sql': B },
    first: flywayRow(1, "'1'", 'SQL', flywaySum(A)),
    read: "select concat_ws(' ', installed_rank, version, description, type, script, checksum) from flyway_schema_history",
    second: `2 2 and b SQL V2__and_b.sql ${flywaySum(B)}`,
  },
  sqlx: {
    files: { '01_a.sql': A, '02_and_b.sql': B },
    first: `insert into _sqlx_migrations values (1, 'a', now(), true, '\\x${digest('sha384', A)}', 1)`,
    read: "select concat_ws(' ', version, description, encode(checksum, 'hex')) from _sqlx_migrations",
    second: `2 and b ${digest('sha384', B)}`,
  },
  diesel: {
    files: { '2026-01-01-000000_a/up.sql': A, '2026-01-02-000000-0000_b/up.sql': B },
    first: "insert into __diesel_schema_migrations values ('20260101000000')",
    read: 'select version from __diesel_schema_migrations',
    second: '202601020000000000',
  },
  'golang-migrate': {
    files: { '20260101000000001_a.up.sql': A, '20260101000000003_b.up.sql': B },
    first: 'insert into schema_migrations values (20260101000000001, false)',
    read: 'select version::text from schema_migrations',
    second: '20260101000000003',
  },
  goose: {
    files: { '001_a.sql': `-- +goose Up\n${A}`, '002_b.sql': `-- +goose Up\n${B}` },
    first: 'insert into goose_db_version (version_id, is_applied) values (1, true), (2, true), (2, false)',
    read: 'select version_id::text from (select distinct on (version_id) * from goose_db_version order by version_id, id desc) v where is_applied',
    second: '2',
  },
  'sql-migrate': {
    files: { '1-a.sql': `-- +migrate Up\n${A}`, '2-b.sql': `-- +migrate Up\n${B}` },
    first: "insert into gorp_migrations values ('1-a.sql', now())",
    read: 'select id from gorp_migrations',
    second: '2-b.sql',
  },
  tern: {
    files: { '001_a.sql': A, '002_b.sql': B },
    first: 'update schema_version set version = 1',
    read: 'select version::text from schema_version',
    second: '2',
  },
};

/** A database in which the runner has applied the first file. */
async function begunBy(
  layout,
  { files = CASES[layout].files, first = CASES[layout].first, config = {}, as = layout } = {},
) {
  const project = await projectOf(as, files, config);
  const { name, createSql } = RUNNERS[layout].historyTable;
  await project.adapter.exec(`${createSql(name)}; ${A} ${first}`);
  return project;
}

it.each(Object.keys(CASES))('goes on where %s stopped, and records what it applies and rolls back', async (layout) => {
  const { read, second } = CASES[layout];
  const project = await begunBy(layout);
  const before = await project.column(read);
  expect(await project.apply()).toEqual([expect.stringMatching(/b$/)]);
  expect(await project.column(read)).toContain(second);
  await project.run('migrate-rollback');
  expect([await project.column(read), await project.states()]).toEqual([before, ['applied', 'pending']]);
});

describe('where the runner stopped half way', () => {
  it.each([
    ['prisma', "insert into _prisma_migrations (id, checksum, migration_name) values ('2', '', '2_b')", '--reverted'],
    ['golang-migrate', 'update schema_migrations set version = 20260101000000003, dirty = true', '--reverted'],
    ['golang-migrate', 'update schema_migrations set version = 20260101000000003, dirty = true', '--applied'],
  ])('%s is not followed until a repair says what happened: %s, %s', async (layout, failure, flag) => {
    const project = await begunBy(layout, { first: `${CASES[layout].first}; ${failure}` });
    await expect(project.apply()).rejects.toMatchObject({ code: 'RUNNER_FAILED' });
    const { id } = (await project.run('migrate-status')).migrations[1];
    await project.run('migrate-repair', { [flag.slice(2)]: [id] });
    expect(await project.apply()).toEqual(flag === '--reverted' ? [id] : []);
    expect(await project.column(CASES[layout].read)).toContain(CASES[layout].second);
  });
});

describe('an edited file', () => {
  it('is refused where the runner would refuse it, until its checksum is accepted in both tables', async () => {
    const project = await begunBy('sqlx', { files: { '1_a.sql': `${A}-- Edited`, '2_b.sql': B } });
    await expect(project.apply()).rejects.toMatchObject({ code: 'MIGRATION_EDITED' });
    await project.run('migrate-repair', { acceptEdit: ['1'] });
    expect(await project.column(CASES.sqlx.read)).toEqual([`1 a ${digest('sha384', `${A}-- Edited`)}`]);
    expect(await project.apply()).toEqual(['2_b']);
  });

  it('is a warning where the runner goes on', async () => {
    const project = await begunBy('prisma', {
      files: { '1_a/migration.sql': `${A}select 1;`, '2_b/migration.sql': B },
    });
    expect((await project.run('migrate-apply')).warnings).toEqual([
      expect.stringMatching(/differs .* Prisma recorded/),
    ]);
  });
});

describe('Flyway', () => {
  it.each([
    [{ 'V1__a.sql': A, 'V2__x.sql': 'select 1', 'V3__b.sql': B }, flywayRow(1, "'2'", 'BASELINE', 'null')],
    [{ 'B2__all.sql': A, 'V3__b.sql': B }, `${flywayRow(1, "'1'", 'SQL', 1)}; ${flywayRow(2, "'2'", 'SQL', 2)}`],
    [
      { 'B2__all.sql': A, 'V3__b.sql': B },
      `${flywayRow(1, "'2'", 'SQL_BASELINE', flywaySum(A))}; ${flywayRow(2, "'2.5'", 'JDBC', 'null')}`,
    ],
  ])('has nothing below a baseline run: %j', async (files, first) => {
    expect(await (await begunBy('flyway', { files, first })).apply()).toEqual(['V3__b']);
  });

  it('has a repeatable file run when it changes, and a callback with every run', async () => {
    const view = 'create or replace view v as select 1';
    const files = { 'V1__a.sql': A, 'R__v.sql': view, 'afterMigrate.sql': 'select 1' };
    const first = `${CASES.flyway.first}; ${flywayRow(2, 'null', 'SQL', flywaySum(view), 'v')}`;
    const project = await begunBy('flyway', { files, first });
    expect(await project.apply()).toEqual([]);
    for (const changed of [`${view}, 2 as b`, `${view}, 3 as b`]) {
      writeFiles(project.cwd, { 'db/R__v.sql': changed });
      expect([await project.apply(), await project.apply()]).toEqual([['R__v', 'afterMigrate'], []]);
    }
    expect(await project.column('select count(*)::int from flyway_schema_history')).toEqual([4]);
  });
});

it('passes over a program that goose has run, and stops at one that it has not', async () => {
  const files = { '1_a.go': '', '2_b.sql': `-- +goose Up\n${B}`, '3_c.go': '' };
  const project = await begunBy('goose', { files });
  await expect(project.apply()).rejects.toThrow(/3_c\.go.*program/);
  expect(await project.apply({ to: '2' })).toEqual(['2_b']);
});

it('leaves no gap in a table that holds only the newest version', async () => {
  const project = await begunBy('tern', { first: 'update schema_version set version = 2' });
  await expect(project.run('migrate-repair', { reverted: ['001'] })).rejects.toMatchObject({ code: 'CANNOT_RECORD' });
});

it('does not run what Drizzle has passed over unless asked', async () => {
  const entries = [
    { tag: 'a', when: 2 },
    { tag: 'b', when: 1 },
  ];
  const project = await projectOf('drizzle', {
    'a.sql': A,
    'b.sql': B,
    'meta/_journal.json': JSON.stringify({ entries }),
  });
  await project.apply({ to: 'a' });
  await expect(project.apply()).rejects.toMatchObject({ code: 'MIGRATION_OUT_OF_ORDER' });
  expect(await project.apply({ includeAll: true })).toEqual(['b']);
});

it('tells the runner of what was applied while its table was left alone', async () => {
  const project = await projectOf('dbmate', {}, { historyTable: false });
  project.add(table('a'), table('b'));
  await project.apply();
  expect(await project.column("select to_regclass('schema_migrations')")).toEqual([null]);
  writeFiles(project.cwd, { '.sbt/config.json': JSON.stringify({ migrations: 'db', historyTable: 'other.done' }) });
  expect(await project.apply()).toEqual([]);
  expect(await project.column('select count(*)::int from other.done')).toEqual([2]);
  expect((await project.run('migration-audit')).summary).toMatchObject({ applied: 2, drift: 0 });
});

it('refuses, also after a repair, a file that a table of another tool lists', async () => {
  const project = await begunBy('sqlx', { as: 'bare' });
  await expect(project.apply()).rejects.toMatchObject({
    code: 'MIGRATED_ELSEWHERE',
    hint: expect.stringContaining('"layout": "sqlx"'),
  });
  await project.run('migrate-repair', { appliedThrough: '01' });
  expect((await project.run('migrate-plan')).warnings).toEqual([expect.stringMatching(/would run again/)]);
  await project.adapter.exec("insert into _sqlx_migrations values (2, 'b', now(), true, '', 1)");
  await expect(project.apply()).rejects.toThrow(/lists 02_and_b/);
});

it('is rolled back if goose records the file while sbt runs it', async () => {
  const record = 'insert into goose_db_version (version_id, is_applied) values (1, true);';
  const project = await projectOf('goose', { '1_a.sql': `-- +goose Up\n${A}${record}` });
  expect((await project.run('migrate-apply')).failure.message).toMatch(/applied the migration meanwhile/);
  expect(await project.column("select to_regclass('a')")).toEqual([null]);
});

it("waits for the runner's lock, and then finds the work done", async () => {
  const project = await begunBy('tern');
  await project.adapter.exec('select pg_advisory_lock(9628173550095224)');
  const applying = project.apply();
  const polling =
    "select from pg_stat_activity where datname = current_database() and query like 'select where %lock_shared%'";
  await expect.poll(() => project.adapter.query(polling), { timeout: 60_000 }).toHaveLength(1);
  await project.adapter.exec(`${B} update schema_version set version = 2; select pg_advisory_unlock_all()`);
  expect(await applying).toEqual([]);
});

it("replays and verifies a file that uses the runner's table", async () => {
  const sql = `${A}alter table "_prisma_migrations" enable row level security;`;
  const project = await projectOf('prisma', { '1_a/migration.sql': sql });
  expect(await project.run('migrate-verify', { shadowUrl: serverUrl() })).toMatchObject({
    ok: true,
    diff: [],
    desired: 'migrations',
  });
});

it("finds the runner's table under another name, and makes none that would hide it", async () => {
  const project = await begunBy('goose', {
    first: `${CASES.goose.first}; alter table goose_db_version rename to done`,
  });
  const refusal = { code: 'MIGRATED_ELSEWHERE', hint: expect.stringContaining('"historyTable": "public.done"') };
  await expect(project.apply()).rejects.toMatchObject(refusal);
  await project.run('migrate-repair', { appliedThrough: '001' });
  await project.adapter.exec('insert into done (version_id, is_applied) values (2, true)');
  await expect(project.apply()).rejects.toMatchObject(refusal);
});

it('does not run in one schema what Flyway is set up to run in another', async () => {
  const project = await projectOf('flyway', { 'V1__a.sql': A, '../flyway.conf': 'flyway.schemas=other,public' });
  await expect(project.apply()).rejects.toMatchObject({ code: 'RUNNER_SCHEMA_DIFFERS' });
});
