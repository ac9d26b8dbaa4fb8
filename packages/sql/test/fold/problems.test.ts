import { expect, test } from 'vitest';
import { foldSql } from '../../src/fold/index.js';
import { againstPostgres, SUPABASE } from './against-postgres.js';

const { after } = againstPostgres();

const BASE = `
  create type mood as enum ('ok'); create table t (id int primary key, a int, b text, m mood); create table r (t int references t);
  create view v as select id, a from t; create policy p on t using (b = ''); create index i on t (a);
  create function f(x int default 1) returns int language sql as 'select 1'; create table old (); alter table old rename to new;`;

const history = (...files: string[]) =>
  foldSql(
    files.map((sql, at) => ({ path: `${at + 1}.sql`, sql })),
    SUPABASE,
  );

test.each([
  ['MISSING_OBJECT', 'alter table old add a int'],
  ['MISSING_OBJECT', 'alter table t drop nope'],
  ['MISSING_OBJECT', 'alter table t drop constraint nope'],
  ['MISSING_OBJECT', 'drop policy nope on t'],
  ['MISSING_OBJECT', 'create policy q on t using (user_id = auth.uid())'],
  ['MISSING_OBJECT', 'create index on t (nope)'],
  ['MISSING_OBJECT', 'insert into t (nope) values (1)'],
  ['MISSING_OBJECT', 'drop function f; grant execute on function f(int) to anon'],
  ['MISSING_OBJECT', 'create policy q on later using (true); create table later ()'],
  ['DUPLICATE_OBJECT', 'create table t ()'],
  ['DUPLICATE_OBJECT', 'create index i on r (t)'],
  ['DUPLICATE_OBJECT', 'alter table t add a int'],
  ['DUPLICATE_OBJECT', 'create policy p on t using (true)'],
  ['DUPLICATE_OBJECT', "alter type mood add value 'ok'"],
  ['DUPLICATE_OBJECT', 'do $$ begin create type mood as enum (); exception when undefined_table then null; end $$'],
  ['DEPENDENT_OBJECTS', 'drop table t'],
  ['DEPENDENT_OBJECTS', 'drop type mood'],
  ['DEPENDENT_OBJECTS', 'alter table t drop b'],
  ['DEPENDENT_OBJECTS', 'alter table t drop constraint t_pkey'],
  ['DEPENDENT_OBJECTS', 'alter table t alter a type bigint'],
  ['DEPENDENT_OBJECTS', 'truncate t'],
  ['INCOMPATIBLE_REPLACE', 'create or replace view v as select a, id from t'],
  ['INCOMPATIBLE_REPLACE', 'create or replace view v as select id::text, a from t'],
  [
    'INCOMPATIBLE_REPLACE',
    "create or replace function f(x int default 1) returns text language sql as 'select 1::text'",
  ],
  ['INCOMPATIBLE_REPLACE', "create or replace function f(y int default 1) returns int language sql as 'select 1'"],
  ['INVALID_DEFINITION', 'alter table t add primary key (a)'],
  ['INVALID_DEFINITION', 'alter table r add foreign key (t) references t (a)'],
  ['INVALID_DEFINITION', 'create policy q on t for insert using (true)'],
  ['INVALID_DEFINITION', 'create policy q on t for update using (old.a = 1)'],
  ['INVALID_DEFINITION', 'alter table v enable row level security'],
  ['INVALID_DEFINITION', 'drop table v'],
  ['INVALID_DEFINITION', "create function f(text) returns int language sql as 'select 1'; drop function if exists f"],
  ['INVALID_DEFINITION', "create function g(a int default 1, b int) returns int language sql as 'select 1'"],
  ['INVALID_DEFINITION', "set search_path = ''; create table u ()"],
])('%s: %s', async (code, sql) => {
  await expect(after(BASE + sql, async () => {})).rejects.toThrow();
  expect((await history(BASE, sql)).problems).toMatchObject([{ code, certain: true, file: '2.sql', line: 1 }]);
});

test('a table from outside the history is reported once, without certainty, and keeps its policies', async () => {
  const { problems, graph } = await history(
    'alter table made_by_hand add a int; create policy p on made_by_hand using (owner = auth.uid()); create index on made_by_hand (b);',
    'create table t (x int references made_by_hand); alter table made_by_hand drop c; drop policy q on t',
  );
  expect(problems.map(({ objectId, certain }) => [objectId, certain])).toEqual([
    ['public.made_by_hand', false],
    ['public.t.q', false],
  ]);
  expect(graph.policies.map(({ id }) => id)).toEqual(['public.made_by_hand.p']);
  expect(graph.tables.map(({ id }) => id)).toEqual(['public.t']);
});

test("the platform's and the runner's tables, and those of a broken statement, are not missed", async () => {
  const { problems } = await history(
    'create table broken (a int,); create policy p on broken using (true); delete from cron.job; delete from schema_migrations',
  );
  expect(problems).toEqual([]);
});

test.each([
  ['drop policy %I on t', 'alter table t alter b type varchar'],
  ['drop view %I', 'alter table t drop a'],
  ['drop index %I', 'create index i on t (a)'],
])('nothing is certain about what "%s" may have removed', async (dynamic, sql) => {
  const { problems } = await history(
    BASE,
    `do $$ begin execute format('${dynamic}', (select b from t)); end $$; ${sql}`,
  );
  expect(problems).toMatchObject([{ certain: false }]);
});

test('repeating the work of a file that fails is not sure to fail', async () => {
  const { problems } = await history('create table t (); alter table t drop a', 'create table t ()');
  expect(problems.map(({ code, certain }) => [code, certain])).toEqual([
    ['MISSING_OBJECT', true],
    ['DUPLICATE_OBJECT', false],
  ]);
});
