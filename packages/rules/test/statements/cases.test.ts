import { describe, expect, it } from 'vitest';
import { alarmsOf, codesOf, findingsIn, lint } from './findings.js';

describe('rules whose pages have no SQL', () => {
  it.each([
    ['DUPLICATE_VERSION', '20300101000001_twin.sql'],
    ['FILE_SKIPPED', 'add_orders.sql'],
    ['NAMING_VIOLATION', '7_late.sql'],
  ])('%s', async (code, name) => {
    const files = { [`supabase/migrations/${name}`]: 'select 2;' };
    expect(codesOf(await lint(['select 1;'], { files }))).toContain(code);
    expect(codesOf(await lint(['select 1;', 'select 2;']))).not.toContain(code);
  });

  it.each([14, 15])('CONCURRENT_INDEX_ON_14, on %i', async (postgresVersion) => {
    const findings = await findingsIn(['create index concurrently on orders (total);'], [], { postgresVersion });
    expect(codesOf(findings).includes('CONCURRENT_INDEX_ON_14')).toBe(postgresVersion === 14);
  });
});

describe('DROP_DETECTED', () => {
  const VIEW = 'create view totals as select total from orders;';
  it.each([
    ['drop table customers;', true],
    ['drop view totals;', true],
    ['drop table if exists made_by_hand;', true],
    [`drop view totals; ${VIEW}`, false],
    ['create table scratch (a int); drop table scratch;', false],
    ['alter table orders add a int; alter table orders drop a;', false],
  ])('%s', async (sql, fires) => {
    expect(codesOf(await findingsIn([sql], [VIEW])).includes('DROP_DETECTED')).toBe(fires);
  });

  it.each([
    ['', false],
    ['alter table orders add spot place;', true],
    ['create type route as (stops place[]); alter table orders add way route;', true],
  ])('an attribute is dropped after: %s', async (use, fires) => {
    const earlier = `create type place as (x int, y int); ${use}`;
    expect(codesOf(await findingsIn(['alter type place drop attribute y;'], [earlier])).includes('DROP_DETECTED')).toBe(
      fires,
    );
  });
});

describe('what users report of other linters', () => {
  it.each([
    ['create table crates (label text); create index on crates (label);', []],
    ['create table if not exists orders (total int); create index on orders (total);', ['INDEX_NOT_CONCURRENT']],
    ['create table a (id int primary key); create table b (id int references a, c bigint references customers);', []],
    [
      `create function lid() returns text language plpgsql stable as $$ begin return 'tin'; end $$;
      alter table orders add tags text[] not null default array[]::text[],
        add due timestamptz default now() + interval '9 days', add lid text default lid();`,
      [],
    ],
    ["alter table orders add label text default 'o-' || gen_random_uuid();", ['VOLATILE_DEFAULT']],
    ['alter table orders alter total set not null;', ['NOT_NULL_SCANS_TABLE']],
    [
      'alter table orders add foreign key (customer_id) references customers on update cascade on delete set null not valid;',
      [],
    ],
    [
      `create function sign_word(n int) returns text language sql
      begin atomic select case when n < 0 then 'neg;' else 'pos;' end; end; select sign_word(1);`,
      [],
    ],
    ['begin; create index concurrently on orders (total); rollback;', ['CONCURRENTLY_IN_TRANSACTION']],
  ])('%s', async (sql, codes) => {
    const findings = await findingsIn([sql]);
    expect([...alarmsOf(findings, 'locking'), ...alarmsOf(findings, 'broken')]).toEqual(codes);
  });

  it('lets a check validated in an earlier file prove NOT NULL', async () => {
    const steps = [
      'add constraint c check (total is not null) not valid',
      'validate constraint c',
      'alter total set not null',
    ];
    expect(alarmsOf(await findingsIn(steps.map((step) => `alter table orders ${step};`)), 'locking')).toEqual([]);
  });

  it('sees an enum label used in the transaction that adds it', async () => {
    const sql = "begin; alter type roast add value 'dark'; alter table beans alter r set default 'dark'; rollback;";
    const setUp = "create type roast as enum ('light'); create table beans (r roast);";
    expect(codesOf(await findingsIn([sql], [setUp]))).toContain('ENUM_LABEL_UNCOMMITTED');
  });
});

describe('a table that no migration makes', () => {
  const alarmsIn = async (...files: string[]) =>
    codesOf((await findingsIn(files)).filter(({ severity, code }) => severity !== 'info' && code !== 'MISSING_OBJECT'));

  it.each([
    ['delete from by_hand;', ['DELETE_WITHOUT_WHERE']],
    ['drop table by_hand cascade;', ['DROP_DETECTED']],
    ['drop view by_hand;', ['DROP_DETECTED']],
    ['alter table if exists by_hand drop column if exists a;', ['DROP_DETECTED']],
    ['alter table if exists by_hand alter a type bigint;', ['TYPE_CHANGE_REWRITES']],
    ['alter table by_hand rename a to b;', ['OBJECT_RENAMED']],
    ['alter table if exists by_hand rename to other;', ['OBJECT_RENAMED']],
    ['alter table by_hand drop constraint by_hand_pkey;', ['CONSTRAINT_REMOVED']],
    ['alter table by_hand attach partition part for values in (1);', ['ATTACH_SCANS_PARTITION']],
    ['refresh materialized view by_hand;', ['REFRESH_NOT_CONCURRENT']],
    ["alter type kind add value 'x'; update by_hand set k = 'x' where id = 1;", ['ENUM_LABEL_UNCOMMITTED']],
    ['do $$ begin delete from by_hand; exception when undefined_table then null; end $$;', ['DELETE_WITHOUT_WHERE']],
    [
      "do $$ begin if to_regclass('public.by_hand') is not null then delete from by_hand; end if; end $$;",
      ['DELETE_WITHOUT_WHERE'],
    ],
    ['do $$ begin if 1 = 2 then delete from by_hand; end if; end $$;', []],
    ['reindex index by_hand_pkey;', ['REINDEX_NOT_CONCURRENT']],
    ['drop trigger audit on by_hand;', ['TRIGGER_REMOVED']],
    ['alter table by_hand disable trigger audit; alter table by_hand enable trigger audit;', []],
    ['create table copy as table by_hand; drop table by_hand; alter table copy rename to by_hand;', []],
    ['alter table by_hand drop constraint if exists c, add constraint c check (a > 0) not valid;', []],
    ['alter table if exists fresh drop a; drop table if exists fresh; create table fresh (id int);', []],
    ['create table broken (a int,); create index on broken (a); delete from broken;', ['SYNTAX_ERROR']],
  ])('%s', async (sql, codes) => {
    expect((await alarmsIn(sql)).filter((code) => code !== 'DESTRUCTIVE_NO_TRANSACTION')).toEqual(codes);
  });

  it('is not dropped twice', async () => {
    const codes = await alarmsIn('drop table customers;', 'drop table if exists customers;');
    expect(codes.filter((code) => code === 'DROP_DETECTED')).toHaveLength(1);
  });
});

it.each([
  ['alter table orders add v int generated always as (total * 2);', []],
  ['alter table orders add constraint required not null total not valid;', []],
  ['alter table orders add constraint required not null total;', ['NOT_NULL_SCANS_TABLE']],
  ['alter table orders add check (total > 0) not enforced;', []],
  [
    'alter table orders add constraint k foreign key (customer_id) references customers not enforced; commit; alter table orders alter constraint k enforced;',
    ['FOREIGN_KEY_SCANS_TABLE'],
  ],
])('on PostgreSQL 18: %s', async (sql, codes) => {
  const findings = await findingsIn([sql], [], { postgresVersion: 18 });
  expect([...alarmsOf(findings, 'locking'), ...alarmsOf(findings, 'broken')]).toEqual(codes);
});

it.each([
  ['alter table auth.users rename phone to mobile;', ['PLATFORM_TABLE_CHANGED']],
  ["comment on table auth.users is 'people';", ['PLATFORM_TABLE_CHANGED']],
  ['create view storage.sizes as select 1;', ['PLATFORM_TABLE_CHANGED']],
  ["delete from storage.buckets where id = 'old';", ['PLATFORM_TABLE_CHANGED']],
  ["delete from auth.schema_migrations where version = '1';", ['PLATFORM_TABLE_CHANGED']],
  ['alter role anon login;', ['NEEDS_SUPERUSER']],
  ['alter table orders owner to supabase_admin;', ['NEEDS_SUPERUSER']],
  ["set storage.allow_delete_query = 'true'; delete from storage.buckets where id = 'old';", []],
  [
    "create policy p on storage.objects using (false); comment on policy p on storage.objects is 'x'; drop policy p on storage.objects;",
    [],
  ],
  ["alter role anon set statement_timeout = '5s'; create role reader bypassrls; grant anon to reader;", []],
])('on hosted Supabase: %s', async (sql, codes) => {
  expect(alarmsOf(await findingsIn([sql]), 'broken')).toEqual(codes);
});

it('takes a plain file with CONCURRENTLY to run one statement at a time', async () => {
  const validation =
    'alter table orders add constraint c check (total > 0) not valid; alter table orders validate constraint c;';
  const alarms = async (sql: string) => alarmsOf(await findingsIn([sql], [], { layout: 'bare' }), 'locking');
  expect(await alarms(validation)).toEqual(['VALIDATE_UNDER_LOCK']);
  expect(await alarms(`${validation} create index concurrently on orders (total);`)).toEqual([]);
});
