import { readFileSync } from 'node:fs';
import { type Adapter, withConnection } from '@sbtools/postgres';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createDatabase, serverUrl, uniqueName } from '../../../postgres/test/server.js';
import { applyMigrations, planMigrations } from '../../src/apply/index.js';
import { listAppliedMigrations, listMigrationSteps, withHistory } from '../../src/ledger/index.js';
import { listArtifacts } from '../../src/recovery/index.js';
import { errorOf, history, valueIn } from '../apply/support.js';

const { url, adapter: admin } = await createDatabase();

const clear = (setUp = '') =>
  admin.exec(`drop schema if exists _sbt, a, b, app, "Tenant C", supabase_migrations, public cascade;
    create schema public; alter database ${admin.address?.database} reset all; ${setUp}`);

const at = <Result>(query: string, work: (adapter: Adapter) => Promise<Result>, base = url) =>
  withConnection(`${base}${base.includes('?') ? '&' : '?'}${query}`, {}, work);

/** Applies files as the command line does, from a folder. Gives how many ran. */
const apply = (query: string, texts: string[], project: { location?: string; name?: string } = {}) =>
  at(query, (adapter) =>
    withHistory(adapter, { location: 'here', ...project }, async () => {
      return (await applyMigrations(adapter, history(...texts))).applied.length;
    }),
  );

const NOTES = 'create table if not exists notes (id int); insert into notes values (1)';

describe('schemas', () => {
  it('each have their own history, however the URL names them', async () => {
    await clear('create schema a; create schema b; create schema "Tenant C"');
    const urls = ['options=-csearch_path%3Da', 'search_path=b,public', 'schema=Tenant%20C', ''];
    for (const query of urls) expect(await apply(query, [NOTES])).toBe(1);
    for (const query of ['schema=a', 'currentSchema=b', 'schema=public']) expect(await apply(query, [NOTES])).toBe(0);
    const rows = 'table a.notes union all table b.notes union all table "Tenant C".notes union all table public.notes';
    expect(await admin.query(rows)).toHaveLength(4);
  });

  it('keep the path of the URL after RESET ALL', async () => {
    await clear('create schema a');
    await apply('schema=a', [`reset all; ${NOTES}`]);
    expect(await valueIn(admin, 'select count(*)::int from a.notes')).toBe(1);
  });

  it.each([
    ['a migration changes the default', '', `${NOTES}; create schema app; alter database DB set search_path = app`],
    ['the files name their schemas', 'schema=a', 'create table if not exists public.notes (id int)'],
    ['the files set their own path', 'schema=a', `set search_path = public; ${NOTES}`],
    ['the files made the schema', 'schema=app', `create schema app; ${NOTES}`],
  ])('share a history when %s', async (_, query, sql) => {
    await clear('create schema a');
    const first = sql.replace('DB', admin.address?.database ?? '');
    await apply('', [first]);
    expect(await apply(query, [first, 'create table more (id int)'])).toBe(1);
    expect(await apply(query, [first, 'create table more (id int)'])).toBe(0);
  });

  it('share a history when an administrator puts another schema in front', async () => {
    await clear('create schema a');
    await apply('', [NOTES]);
    await admin.exec(`alter database ${admin.address?.database} set search_path = a, public`);
    expect(await apply('', [NOTES])).toBe(0);
  });

  it("do not take the Supabase CLI's rows for a tenant's", async () => {
    await clear(`create schema a; create schema supabase_migrations;
      create table supabase_migrations.schema_migrations (version text primary key)`);
    expect([await apply('', [NOTES]), await apply('schema=a', [NOTES])]).toEqual([1, 1]);
    expect(await admin.query('table supabase_migrations.schema_migrations')).toHaveLength(1);
  });
});

describe('projects', () => {
  const [ORDERS, BILLS] = ['create table orders (id int)', 'create table bills (id int)'];

  it('in one schema have their own histories, and keep them when they move', async () => {
    await clear();
    expect([await apply('', [ORDERS]), await apply('', [BILLS], { location: 'billing' })]).toEqual([1, 1]);
    expect(await apply('', [BILLS, 'alter table bills add a int'], { location: 'ci' })).toBe(1);
    expect(await apply('', [ORDERS, 'alter table orders add a int'], { location: 'ci' })).toBe(1);
  });

  it.each([
    ['in the same folder', BILLS, 'here'],
    ['in another folder', 'create table if not exists orders (id bigint)', 'ci'],
  ])('do not start again when their only file is edited %s', async (_, edited, location) => {
    await clear();
    await apply('', [ORDERS]);
    expect((await errorOf(apply('', [edited], { location }))).code).toBe('MIGRATION_EDITED');
  });

  it('are told apart by name where nothing else can, and keep their history when they get one', async () => {
    await clear();
    await apply('', ['select 1', ORDERS]);
    expect(await apply('', ['select 1', BILLS], { name: 'billing' })).toBe(2);
    expect(await apply('', ['select 1', ORDERS], { name: 'shop' })).toBe(0);
  });
});

it('a change of comments alone is no edit', async () => {
  await clear();
  const sql =
    "create table t (a text, b text);\ncopy t from stdin;\n--x\ty\n\\.\ncreate function f() returns int language sql as 'select 1 -- one'";
  await apply('', [sql]);
  expect(
    await apply('', [
      `-- sbt-ignore RLS_DISABLED: internal\n${sql.replace('a text, ', 'a text, /* first */\n  ')};\n-- end`,
    ]),
  ).toBe(0);
  for (const [from, to] of [
    ['--x', '--z'],
    ['-- one', '-- two'],
    ['b text', 'b int'],
  ] as const) {
    expect((await errorOf(apply('', [sql.replace(from, to)]))).code).toBe('MIGRATION_EDITED');
  }
});

it('a ledger of format 1 is read as it is, and is upgraded by the next write', async () => {
  await clear('create schema b');
  await at('', (adapter) => adapter.exec(readFileSync(new URL('format-1.sql', import.meta.url), 'utf8')));
  const files = Object.entries({
    '0001_t':
      "create table t (id int primary key, total int, note text);\ninsert into t values (1, 5, 'one'), (2, 5, 'two');",
    '0002_drop': 'alter table tenant_a.t drop column note;',
    '0003_index': 'insert into t values (3, 6);\ncreate unique index concurrently t_total on t (total);',
  }).map(([id, sql]) => ({ id, sql }));
  const states = (adapter: Adapter) =>
    planMigrations(adapter, files).then(({ entries }) => entries.map(({ state }) => state));

  expect(await at('schema=tenant_a', states)).toEqual(['applied', 'applied', 'partial']);
  const edit = (change: (sql: string) => string) =>
    at(
      'schema=tenant_a',
      async (adapter) =>
        (
          await planMigrations(
            adapter,
            files.map(({ id, sql }) => ({ id, sql: change(sql) })),
          )
        ).refusals.filter(({ code }) => code === 'MIGRATION_EDITED').length,
    );
  expect([await edit((sql) => `-- why\n${sql}`), await edit((sql) => sql.replace("'one'", "'uno'"))]).toEqual([0, 1]);
  expect(await valueIn(admin, 'select max(version) from _sbt.ledger_version')).toBe(1);
  expect((await at('schema=b', (adapter) => applyMigrations(adapter, files.slice(0, 1)))).applied).toHaveLength(1);
  await at('schema=tenant_a', async (adapter) => {
    await adapter.exec('delete from t where id = 2');
    await applyMigrations(adapter, files);
    expect(await listAppliedMigrations(adapter)).toHaveLength(3);
    expect(await listMigrationSteps(adapter, '0001_t')).toHaveLength(2);
    expect(await listArtifacts(adapter)).toMatchObject([{ column: 'note', rowCount: 2 }]);
    expect(await valueIn(adapter, 'select count(*)::int from t')).toBe(2);
  });
});

it('members of the role that owns the database share the ledger and what is kept', async () => {
  const [owner, first, second] = ['owner', 'first', 'second'].map(uniqueName);
  const own = await createDatabase();
  await own.adapter.exec(`create role ${owner}; alter database ${own.name} owner to ${owner};
    create role ${first} login password 'pw' in role ${owner}; create role ${second} login password 'pw' in role ${owner}`);
  onTestFinished(async () => {
    await own.adapter.exec(`reassign owned by ${owner}, ${first}, ${second} to current_user`);
    await withConnection(serverUrl(), {}, (server) => server.exec(`drop role ${owner}, ${first}, ${second}`));
  });
  const files = history(
    `set role ${owner}; create table t (id int primary key, a int, b int); insert into t values (1, 2, 3)`,
  );
  for (const [role, sql] of [
    [first, 'select'],
    [first, 'alter table t drop a'],
    [second, 'alter table t drop b'],
  ]) {
    files.push({ id: `${files.length + 3}0000000000000_next`, sql: sql ?? '' });
    const as = Object.assign(new URL(own.url), { username: role, password: 'pw' }).href;
    await withConnection(as, {}, (adapter) => applyMigrations(adapter, files, { allowDestructive: true }));
  }
  expect(await listArtifacts(own.adapter)).toHaveLength(2);
  const owners =
    "select distinct relowner::regrole::text as name from pg_class where relnamespace = '_sbt'::regnamespace";
  expect(await own.adapter.query(owners)).toEqual([{ name: owner }]);
});
