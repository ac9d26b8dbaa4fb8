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
  ['INVALID_DEFINITION', 'alter table r add k text; alter table r alter k type mood'],
  ['INVALID_DEFINITION', 'alter table r add k text; alter table r alter k type int using k::varchar'],
  ['INVALID_DEFINITION', "alter table r add k text default 'ok'; alter table r alter k type mood using k::mood"],
  ['INVALID_DEFINITION', 'alter table r add k serial; alter table r alter k type uuid using gen_random_uuid()'],
  ['INVALID_DEFINITION', 'create table u (t text references t)'],
  ['INVALID_DEFINITION', 'create table u (a int, b int, foreign key (a, b) references t)'],
  ['INVALID_DEFINITION', 'create table u (id int primary key, d date) partition by range (d)'],
  ['INVALID_DEFINITION', 'create table u (a int) partition by list ((a + 1)); create unique index on u (a)'],
  ['INVALID_DEFINITION', 'create table u (a int) partition by list (a); alter table u alter a type bigint'],
  ['INVALID_DEFINITION', 'create table u (at timestamptz generated always as (now()) stored)'],
  [
    'DEPENDENT_OBJECTS',
    "create function g(t) returns r language sql as 'select 1'; create view w as select (g(t)).* from t; alter table r drop t",
  ],
  ['DEPENDENT_OBJECTS', 'create view w as select (x).t from r x; alter table r drop t'],
  [
    'DEPENDENT_OBJECTS',
    'create type pair as (x int, y int); alter table r add p pair; create view w as select (p).x from r; alter type pair drop attribute x',
  ],
  [
    'DEPENDENT_OBJECTS',
    "create type e as enum ('a'); alter table r add k e default 'a'; alter table r alter k type text; drop type e",
  ],
  ['INVALID_DEFINITION', 'alter table r alter t type text'],
  [
    'INVALID_DEFINITION',
    'create table u (id int primary key); create table w (u int references u); alter table u alter id type uuid using gen_random_uuid()',
  ],
  ['INVALID_DEFINITION', 'alter table t add check (exists (select from r))'],
  ['INVALID_DEFINITION', 'create table u (a int) partition by list (a); alter table u drop a'],
  ['INVALID_DEFINITION', 'create table u (a int) partition by list (a); create index concurrently on u (a)'],
])('%s: %s', async (code, sql) => {
  await expect(after(BASE + sql, async () => {})).rejects.toThrow();
  expect((await history(BASE, sql)).problems).toMatchObject([{ code, certain: true, file: '2.sql', line: 1 }]);
});

/** Those of the statements that the fold and the server check differently, each run after `setUp`. */
async function mischecked(setUp: string, statements: string[]) {
  const wrong: string[] = [];
  const { graph } = await history(setUp);
  await after(setUp, async (session) => {
    for (const sql of statements) {
      const error = await session.exec(`savepoint s; ${sql}`).then(
        () => undefined,
        ({ message }) => message,
      );
      await session.exec('rollback to s');
      const [problem] = (await foldSql(sql, { profile: 'postgres' }, { base: graph })).problems;
      if (problem ? !error : error) wrong.push(`${sql}: ${problem?.message ?? error}`);
    }
  });
  return wrong;
}

const TYPES =
  'smallint|int|bigint|numeric|float8|bool|text|varchar(9)|char(3)|uuid|date|timestamp|timestamptz|interval|jsonb|inet|cidr|mood|label|int[]|text[]'.split(
    '|',
  );
const PAIRS = TYPES.flatMap((_, from) => TYPES.map((to, at) => ({ from, to, at })));
const TYPED = `create type mood as enum ('ok'); create domain label as text;
  create table c (${TYPES.map((type, at) => `c${at} ${type}`)}); create table k (${TYPES.map((type, at) => `c${at} ${type} unique`)});`;

test('knows which types convert without USING, and which a foreign key can join', async () => {
  const statements = PAIRS.flatMap(({ from, to, at }) => [
    `alter table c alter c${from} type ${to}`,
    `alter table c add foreign key (c${from}) references k (c${at})`,
  ]);
  expect(await mischecked(TYPED, statements)).toEqual([]);
});

test('knows which defaults survive a change of type', async () => {
  const statements = [
    "text default '1'",
    'text default 1',
    "varchar default '1'::text",
    'text default null',
    'bool default true',
    'numeric default 1.5',
    "int default '1'",
  ].flatMap((column) =>
    [
      'alter table c alter d type int using null',
      'alter table c alter d drop default, alter d type int using null',
      'alter table c alter d type text; alter table c alter d type int using null',
    ].map((change) => `alter table c add d ${column}; ${change}`),
  );
  expect(await mischecked(TYPED, statements)).toEqual([]);
});

test('knows which defaults a column can have', async () => {
  const values =
    "''|'1'|'0x1F'|'1e3'|'no'|'ok'|'{}'|'00000000-0000-0000-0000-000000000000'|0|1.5|true|now()|gen_random_uuid()|(select 1)".split(
      '|',
    );
  const statements = ['numeric', 'bool', 'text', 'uuid', 'mood', 'text[]'].flatMap((type) =>
    values.map((value) => `alter table c alter c${TYPES.indexOf(type)} set default ${value}`),
  );
  expect(
    await mischecked(TYPED, [
      ...statements,
      "create table u (a int default 'none')",
      "create table u (a jsonb default '')",
    ]),
  ).toEqual([]);
});

test('knows which keys an index method cannot hold', async () => {
  const statements = [
    'using gin (s)',
    'using gist (s)',
    'using gin (b)',
    'using gin (j)',
    '(j)',
    '(s desc)',
    '(s text_pattern_ops)',
    'using gin (tags)',
  ];
  expect(
    await mischecked(
      'create table t (s text, j json, b jsonb, tags text[])',
      statements.map((each) => `create index on t ${each}`),
    ),
  ).toEqual([]);
});

test('knows what an index cannot compute', async () => {
  const setUp = `create type mood as enum ('ok'); create table t (a int, s text, z timestamptz, l timestamp, d date, m mood, tags text[], j jsonb);
    create function pl(int) returns int language plpgsql as 'begin return 1; end';
    create function fixed(int) returns int language plpgsql immutable as 'begin return 1; end';
    create function inlined(int) returns int language sql as 'select $1 + 1';
    create function clock() returns timestamptz language sql stable as 'select now();';
    create function counted() returns bigint language sql stable as 'select count(*) from t';`;
  const expressions =
    `z > now()|d > current_date|random()|z::date|l::date|date(z)|date(l)|(z at time zone 'UTC')::date|date_trunc('day', z)|
    date_trunc('day', l)|date_trunc('day', d)|extract(year from z)|extract(year from d)|z + interval '1 day'|l + interval '1 day'|z - z|
    to_tsvector(s)|to_tsvector('english', s)|concat(s, s)|lower(s)|md5(s)|m::text|m = 'ok'::mood|a::text|d::text|s::date|s::int|s::uuid|
    (j->>'at')::timestamptz|(j->>'n')::int|z > '2030-01-01'::timestamptz|array_to_string(tags, ',')|tags::text|tags::varchar[]|
    to_char(d, 'YYYY')|age(l)|age(l, l)|pl(a)|fixed(a)|inlined(a)|clock()|counted()|(select 1)|coalesce(z, 'infinity')|to_timestamp(a)`.split(
      /\|\s*/,
    );
  expect(
    await mischecked(
      setUp,
      expressions.map((each) => `create index on t ((${each}))`),
    ),
  ).toEqual([]);
});

test('a name that unread SQL may have built is not missed, and other faults after it only may fail', async () => {
  const dynamic = (sql: string) => `do $$ declare n text := (select b from t); begin execute ${sql}; end $$`;
  const afterIndex = await history(
    BASE,
    dynamic("format('create index %I on r (t)', n || '_at')"),
    'drop index r_at; drop index r_to',
  );
  expect(afterIndex.problems.map(({ objectId }) => objectId)).toEqual(['public.r_to']);
  expect((await history(BASE, dynamic('n'), 'alter table r drop nope')).problems).toMatchObject([
    { certain: false, message: expect.stringContaining('may fail') },
  ]);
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
