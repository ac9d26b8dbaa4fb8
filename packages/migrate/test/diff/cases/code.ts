import type { Case } from './case.js';

const usersOfF = `create table t (a int default f(1) check (f(a) > 0), g int generated always as (f(a)) stored); create index on t (f(a));
  create view v as select f(a) from t; create view w as select * from v; create policy p on t using (f(a) > 0);
  create function g() returns bigint language sql return f(2); create aggregate total(int) (sfunc = int4pl, stype = int, finalfunc = f);
  grant execute on function f to role_one; comment on function f is 'same'`;

const stack = `create view a with (security_barrier, check_option = local) as select id, n from t where n > 0; create materialized view m as select n from a;
  create unique index on m (n); create view b as select * from m; create function rows_of_a() returns setof a language sql as 'select * from a';
  create trigger put instead of delete on a for each row execute function touch(); alter view a alter id set default 7; create rule r as on delete to b do instead nothing;
  create trigger changed before update of n on t for each row when (new.n > 0) execute function touch(); alter table t enable always trigger changed;
  comment on view a is 'a'; comment on column a.n is 'n'; comment on trigger changed on t is 'c'; grant select (n), insert on a to role_one; alter view b owner to role_two;
  create table other (n int); create policy seen on other as restrictive to role_one using (n in (select n from b)); comment on policy seen on other is 'p'`;
const touch = 'create function touch() returns trigger language plpgsql as $$ begin return new; end $$';

export const codeCases: Case[] = [
  {
    name: 'a function that much depends on is made anew',
    before: `create function f(x int) returns int language sql immutable as 'select x'; ${usersOfF}`,
    after: `create function f(y int) returns bigint language sql immutable as 'select y'; ${usersOfF}`,
    rows: 'insert into t values (3)',
    kept: 'select * from t',
  },
  {
    name: 'an overload takes over',
    before: `create function f(int) returns int language sql as 'select 1'; create view v as select f(1); create table t (a int default f(1))`,
    after: `create function f(int, int default 0) returns int language sql as 'select 2'; create view v as select f(1); create table t (a int default f(1))`,
  },
  {
    name: 'routines of every kind',
    before: `create function a(x int default 1) returns int language sql as 'select 1'; create procedure b(inout x int) language sql as 'select 1'; create function c() returns void language sql as '';
      create function d() returns table (x int) language sql as 'select 1'; create aggregate e(int) (sfunc = int4pl, stype = int); create function s() returns int language sql as 'select 1'`,
    after: `create function a(x int) returns int language sql as 'select 1'; create procedure b(inout x int, out y text) language sql as 'select 1, null::text'; create procedure c() language sql as '';
      create function d() returns table (y int) language sql as 'select 1'; create aggregate e(int) (sfunc = int4pl, stype = int, initcond = '0'); comment on aggregate e(int) is 'sum';
      create aggregate all_rows(*) (sfunc = int8inc, stype = bigint, initcond = '0'); create function v(variadic x int[]) returns int language sql as 'select 1';
      create aggregate middle(float8 order by anyelement) (sfunc = ordered_set_transition, stype = internal, finalfunc = percentile_disc_final, finalfunc_extra);
      create function s() returns int language sql stable strict security definer cost 5 parallel safe set search_path = '' set work_mem = '8MB' as 'select 1';
      alter procedure b owner to role_one; revoke all on function all_rows() from public`,
  },
  {
    name: 'bodies that run while the plan does',
    before: 'create table t (a int)',
    after: `create table z (n int); create function inner_one(int) returns int language sql immutable as 'select $1'; create function a_outer(int) returns int language sql immutable as 'select public.inner_one($1)';
      create view zv as select count(*)::int as n from z; create function a_count() returns int language sql stable as 'select n from public.zv';
      create table t (a int, b int default a_count(), c int generated always as (a_outer(a)) stored); create index on t (a_outer(a)); create materialized view a_m as select a_count()`,
    rows: 'insert into t values (1)',
    kept: 'select a from t',
  },
  {
    name: 'a table and its functions in a ring',
    before: '',
    after: `create table t (a int); create function ok(t) returns boolean language sql immutable as 'select true'; alter table t add check (ok(t)); create index on t (ok(t));
      create function next_a() returns int language sql begin atomic select max(a) + 1 from t; end; alter table t alter a set default next_a();
      create view v as select a from t; create policy p on t using (a in (select a from v))`,
  },
  {
    name: 'a view and a function in a ring',
    before: '',
    after: `create view v as select 1 as a; create function f() returns setof v language sql as 'select 1'; create or replace view v as select a from f()`,
  },
  {
    name: 'everything stacked on a column that changes type',
    both: touch,
    before: `create table t (id int, n int); ${stack}`,
    after: `create table t (id int, n bigint); ${stack}`,
  },
  {
    name: 'views',
    before: `create table t (a int, b int); create table gone (a int); create view grows as select a from t; create view shrinks as select a, b from t; create view on_it as select a from shrinks;
      create view moves as select a from gone; create view x as select 1 as n; create view y as select n from x; create materialized view m as select a from t with no data;
      create view options with (security_barrier) as select a from t`,
    after: `create table t (a int, b int, c int); create view grows as select a, c from t; create view shrinks as select a from t; create view on_it as select a from shrinks;
      create view moves as select a from t; create view y as select 1 as n; create view x as select n from y; create materialized view m with (fillfactor = 50) as select a from t; create index on m (a);
      create view options with (security_invoker) as select a from t`,
  },
  {
    name: 'privileges',
    before: `create schema s; create table t (a int, b int); grant select, update on t to role_one with grant option; grant select (a) on t to role_one; grant all on t to role_two; create sequence q`,
    after: `create schema s authorization role_one; grant usage on schema s to public; revoke usage on schema public from public; create table t (a int, b int, c int);
      grant update on t to role_one; grant select (a, c) on t to role_one; alter table t owner to role_two; revoke truncate on t from role_two; create sequence q; grant usage on q to role_one with grant option`,
  },
  {
    name: 'default privileges',
    before:
      'alter default privileges grant usage on schemas to role_two; alter default privileges in schema public grant all on tables to role_two',
    after: `create table early (id int generated always as identity); create schema s; alter default privileges revoke execute on functions from public;
      alter default privileges in schema s grant select on tables to role_one; alter default privileges grant usage on sequences to role_one;
      alter default privileges for role role_two revoke usage on types from public; alter default privileges revoke truncate on tables from current_user;
      create table s.late (id serial); create function s.f() returns int language sql as 'select 1'`,
  },
  {
    name: 'publications',
    before: `create schema s; create table a (id int primary key, n int); create table b (id int); create publication one for table a (id, n) where (n > 0), b; create publication two for all tables`,
    after: `create schema s; create table a (id int primary key, n bigint); create table c (id int); create publication one for table a (id, n) where (n > 0), c with (publish = 'insert');
      create publication two for tables in schema s; comment on publication two is 'two'`,
  },
  {
    name: 'a table moves to another schema with its functions',
    before: `create schema a; create type a.e as enum ('x'); create table a.t (id serial primary key, e a.e); create function a.f(a.t) returns int language sql as 'select 1'; create view v as select id from a.t`,
    after: `create schema b; create type b.e as enum ('x'); create table b.t (id serial primary key, e b.e); create function b.f(b.t) returns int language sql as 'select 1'; create view v as select id from b.t`,
  },
];
