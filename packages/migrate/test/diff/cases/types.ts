import type { Case } from './case.js';

const usersOfMood = `create domain good as mood default 'ok' check (value <> 'sad'); create type day as (n int, m mood);
  create table t (m mood not null default 'ok' check (m <> 'sad'), ms mood[] default '{ok}', g good, d day);
  create index on t (m); create index on t (ms) where m = 'ok'; create function is_ok(m mood) returns boolean language sql immutable as $$ select m = 'ok' $$;
  create view v with (security_invoker) as select m, is_ok(m) from t; create policy fine on t using (is_ok(m));
  comment on type mood is 'how it goes'; grant usage on type mood to role_one; revoke execute on function is_ok from public`;

export const typeCases: Case[] = [
  {
    name: 'enum labels are added and used',
    before: `create type e as enum ('b', 'd'); create table t (x e default 'b')`,
    after: `create type e as enum ('a0', 'a1', 'b', 'c', 'd', 'e'); create table t (x e default 'c', check (x <> 'e'))`,
    rows: `insert into t values ('d')`,
    kept: 'select x::text from t',
  },
  {
    name: 'enum labels are removed and reordered',
    before: `create type mood as enum ('sad', 'ok', 'happy'); ${usersOfMood}`,
    after: `create type mood as enum ('ok', 'sad'); ${usersOfMood}`,
    rows: `insert into t values ('ok', '{sad,ok}', 'ok', '(1,sad)'), ('ok', null, null, null)`,
    kept: 'select t::text from t order by 1',
  },
  {
    name: 'an enum under a partition key changes',
    before: `create type e as enum ('a', 'b'); create table p (x e) partition by list (x); create table pa partition of p for values in ('a')`,
    after: `create type e as enum ('b', 'a'); create table p (x e) partition by list (x); create table pa partition of p for values in ('a')`,
    rows: `insert into p values ('a')`,
    kept: 'select x::text from pa',
  },
  {
    name: 'a type changes kind',
    before: `create type s as enum ('a'); create type unused as enum (); create table t (x s default 'a', y text default 'a')`,
    after: `create domain s as text check (value <> ''); create type unused as (a int); create type e as enum ('a'); create table t (x s default 'a', y e default 'a')`,
    rows: 'insert into t default values',
    kept: 'select x::text, y::text from t',
  },
  {
    name: 'domains',
    before: `create domain a as int default 1 constraint low check (value < 9); create domain b as varchar(5); create domain c as int; create domain on_b as b;
      create table t (a a, b b, c c[], d on_b)`,
    after: `create domain a as int not null constraint low check (value < 99) constraint high check (value > 0); alter domain a add constraint later check (value <> 5) not valid;
      comment on constraint low on domain a is 'low'; create domain b as text collate "C" default 'b'; create domain c as int check (value > 0); create domain on_b as b;
      create table t (a a, b b, c c[], d on_b)`,
    rows: `insert into t values (1, 'x', '{1}', 'y')`,
    kept: 'select t::text from t',
  },
  {
    name: 'composite types',
    before: `create type c as (a int, b text); create type grows as (a int); create table t (c c, g grows); create view v as select (c).a from t`,
    after: `create type c as (b text collate "C", a bigint, z int); create type grows as (a int, b int); comment on column grows.b is 'new'; create table t (c c, g grows); create view v as select (c).a from t`,
    rows: `insert into t values ('(1,x)', '(2)'), (null, null), ('(,)', null)`,
    kept: `select (c).a::int, (c).b, (g).a as g, c::text is null as missing from t order by 1, 4`,
  },
  {
    name: 'ranges',
    before: 'create type unused as range (subtype = int)',
    after: `create type unused as range (subtype = bigint); create function gap(float8, float8) returns float8 language sql immutable as 'select $1 - $2';
      create type span as range (subtype = float8, subtype_diff = gap, multirange_type_name = spans); create table t (s span, m spans default '{}')`,
  },
  {
    name: 'a domain, a function and a table in a ring',
    before: '',
    after: `create domain d as int; create table t (x d); create function ok(t) returns boolean language sql as 'select true';
      create function fits(int) returns boolean language sql begin atomic select count(x) < $1 from t; end; alter domain d add check (fits(value));
      create function fresh() returns d language sql as 'select 1'; alter domain d set default fresh()`,
  },
  {
    name: 'extensions',
    before: 'create schema x; create extension hstore; create table t (h hstore, c text)',
    after: `create schema x; create extension hstore schema x; create extension citext; create extension pg_trgm; create extension cube; create extension earthdistance;
      create table t (h x.hstore, c citext, d text); create index on t using gin (d gin_trgm_ops)`,
  },
  {
    name: 'collations, operators, casts, rules and statistics',
    before: 'create table t (a text, b int); create statistics st on a, b from t',
    after: `create collation plain (locale = 'C'); create table t (a text collate plain, b bigint); create statistics st on a, b from t;
      create function near(int, int) returns boolean language sql immutable as 'select true'; create operator <~> (function = near, leftarg = int, rightarg = int, commutator = <~>);
      create view v as select 1 <~> 2 as x; create type e as enum ('a'); create function to_int(e) returns int language sql as 'select 1'; create cast (e as int) with function to_int(e);
      create rule quiet as on delete to t do instead (select 1; select 2); comment on rule quiet on t is 'hush';
      create text search configuration simpler (copy = simple); create index on t using gin (to_tsvector('simpler', a))`,
  },
];
