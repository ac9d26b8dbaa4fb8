import { expect, test } from 'vitest';
import { catalogOf, foldSql } from '../../src/fold/index.js';

const SUPABASE = { profile: 'supabase', apiRoles: ['anon', 'authenticated'] };
const FUNCTION = `create function f() returns int language sql as 'select 1';`;

test('ROLLBACK undoes its transaction, and settings end with their transaction or file', async () => {
  const { graph } = await foldSql(
    [
      {
        path: '1.sql',
        sql: 'create schema app; begin; create table gone (); rollback; begin; set local search_path = app; create table a (); commit; create table b (); set search_path = app',
      },
      { path: '2.sql', sql: 'create table c ()' },
    ],
    SUPABASE,
  );
  expect(graph.tables.map(({ id }) => id)).toEqual(['app.a', 'public.b', 'public.c']);
});

test('an observer sees each change between the catalogs before and after it', async () => {
  const seen: unknown[] = [];
  await foldSql(
    `create table t (a int);\nset lock_timeout = '1s';\ndo $$ begin\n  execute 'alter table t drop a';\nend $$`,
    SUPABASE,
    {
      onChange: ({ change, catalog, location, text, dynamic }) => {
        if (change.kind === 'alterTable')
          seen.push(
            catalog.table(change.table)?.columns.length,
            catalog.setting('lock_timeout'),
            location.line,
            text(),
            dynamic,
          );
      },
      onApplied: ({ change, catalog }, { dropped }) => {
        if (change.kind === 'alterTable') seen.push(catalog.table(change.table)?.columns.length, dropped);
      },
    },
  );
  expect(seen).toMatchObject([
    1,
    '1s',
    4,
    'alter table t drop a',
    true,
    0,
    [{ id: 'public.t', column: 'a', origin: { line: 1 } }],
  ]);
});

test('SQL folds on top of a graph that has been through JSON', async () => {
  const first = await foldSql(
    'create table t (id int generated always as identity); create view v as select id from t',
    SUPABASE,
  );
  const base = JSON.parse(JSON.stringify(first.graph));
  expect((await foldSql('', SUPABASE, { base })).graph).toStrictEqual(base);
  expect((await foldSql('drop table t cascade', SUPABASE, { base })).graph.views).toEqual([]);
  expect(catalogOf(base).dependants({ kind: 'table', id: 'public.t', column: 'id' })).toContainEqual({
    kind: 'view',
    id: 'public.v',
  });
});

test('opting out of the default privileges leaves new tables unreadable', async () => {
  const { graph } = await foldSql('create table t ()', {
    ...SUPABASE,
    postgresVersion: 15,
    autoExposeNewTables: false,
  });
  expect(graph.tables[0]!.grants[0]).toEqual({ grantee: 'anon', privileges: ['REFERENCES', 'TRIGGER', 'TRUNCATE'] });
});

test.each([
  [undefined, ['public.a']],
  ['20260701000000', ['public.a', 'public.b']],
])('tables from before the opt-out keep their grants, through %s', async (autoExposedThrough, readable) => {
  const files = Object.entries({ a: '20240101000000', b: '20260701000000', c: '20260801000000' }).map(
    ([name, version]) => ({
      path: `supabase/migrations/${version}_${name}.sql`,
      sql: `create table ${name} ()`,
    }),
  );
  const { graph } = await foldSql(files, { ...SUPABASE, autoExposeNewTables: false, autoExposedThrough });
  const isReadable = ({ grants }) =>
    grants.some(({ grantee, privileges }) => grantee === 'anon' && privileges.includes('SELECT'));
  expect(graph.tables.filter(isReadable).map(({ id }) => id)).toEqual(readable);
});

test.each([
  ["alter role authenticator set pgrst.db_schemas = 'public, Billing'", ['Billing', 'public']],
  ['alter role authenticator in database postgres set pgrst.db_schemas to a, b', ['a', 'b']],
  ["alter role authenticator set pgrst.db_schemas = 'a'; alter role authenticator reset all", undefined],
  ["alter role anon set pgrst.db_schemas = 'a'", undefined],
  [
    "create function pre_config() returns void language sql as $$ select set_config('pgrst.db_schemas', 'a,b', true) $$",
    ['a', 'b'],
  ],
])('the schemas served after: %s', async (sql, schemas) => {
  expect((await foldSql(sql, SUPABASE)).graph.apiSchemas).toEqual(schemas);
});

test('roles keep their attributes and memberships', async () => {
  const { graph } = await foldSql(
    'create role a noinherit; create user b bypassrls in role a; grant b to anon; alter role b rename to c',
    SUPABASE,
  );
  expect(graph.roles.filter(({ name }) => /^(c|anon)$/.test(name))).toMatchObject([
    { name: 'anon', memberOf: [{ role: 'c', inherit: true }] },
    { name: 'c', bypassRls: true, login: true, memberOf: [{ role: 'a', inherit: true }] },
  ]);
});

test.each([
  [
    `${FUNCTION} revoke execute on function f from anon; alter function f rename to g`,
    [{ objectId: 'public.g()', roles: ['anon'], through: 'public' }],
  ],
  [
    `${FUNCTION} revoke all on function f from public; grant execute on function f to authenticated`,
    [{ roles: ['anon'], through: 'anon' }],
  ],
  [`${FUNCTION} revoke all on function f from anon; revoke all on function f from public, authenticated`, []],
  [`${FUNCTION} revoke all on function f from anon; drop function f; ${FUNCTION}`, []],
  ['create table t (a int); revoke update (a) on t from authenticated', [{ privileges: ['UPDATE'], through: 'table' }]],
  ['alter default privileges in schema public revoke execute on functions from public', [{ through: 'global' }]],
  [
    'create view v with (security_invoker) as select 1; create or replace view v as select 1',
    [{ kind: 'security-invoker-lost' }],
  ],
  [
    'create view v with (security_invoker) as select 1; create or replace view v as select 1; alter view v set (security_invoker = on)',
    [],
  ],
])('notes what still holds at the end: %s', async (sql, notes) => {
  expect((await foldSql(sql, SUPABASE)).notes).toMatchObject(notes);
});
