import type { Case } from './case.js';

const added = (name: string, both: string, after: string): Case => ({ name, both, before: '', after });

/** What users of other diff tools have reported as lost or broken. They run on the Supabase stand-in. */
export const fieldCases: Case[] = [
  {
    name: 'a replaced view keeps security_invoker',
    both: 'create table pay (amount int, year int)',
    before: 'create view list with (security_invoker) as select amount from pay',
    after: 'create view list with (security_invoker) as select amount, year from pay',
  },
  added(
    'a trigger on auth.users',
    'create function welcome() returns trigger language plpgsql as $$ begin return new; end $$',
    'create trigger welcome after insert on auth.users for each row execute function welcome()',
  ),
  added(
    'a policy on storage.objects',
    '',
    'create policy mine on storage.objects for select to authenticated using (owner = (select auth.uid()))',
  ),
  added(
    'privileges on a function, a schema and by default',
    'create schema shop; create function total() returns int return 1',
    'grant usage on schema shop to authenticated; revoke execute on function total from public, anon; alter default privileges in schema public revoke all on tables from anon',
  ),
  added(
    'a column grant under a table revoke',
    'create table people (nick text, admin boolean)',
    'revoke update on people from authenticated; grant update (nick) on people to authenticated',
  ),
  {
    name: 'an enum label in the middle, with a dependant',
    before: "create type size as enum ('s', 'l'); create function price(size) returns int return 1",
    after: "create type size as enum ('s', 'm', 'l'); create function price(size) returns int return 1",
  },
  {
    name: 'a type change under a view and a policy',
    before:
      'create table loads (kg int); create view heavy as select kg from loads; create policy small on loads using (kg < 9)',
    after:
      'create table loads (kg bigint); create view heavy as select kg from loads; create policy small on loads using (kg < 9)',
  },
  {
    name: 'a column under two views and a policy',
    before:
      'create table loads (id int, memo text); create view a as select id, memo from loads; create view b as select id from a; create table trips (id int); create policy seen on trips using (id in (select id from b))',
    after:
      'create table loads (id int); create view a as select id from loads; create view b as select id from a; create table trips (id int); create policy seen on trips using (id in (select id from b))',
  },
  added(
    'a partition of a referenced table, with its own RLS',
    'create table bins (id int, zone text, primary key (id, zone)) partition by list (zone); create table picks (bin int, zone text, foreign key (bin, zone) references bins)',
    "create table north partition of bins for values in ('n'); alter table north enable row level security",
  ),
  added(
    'comments',
    'create table ovens (heat int)',
    "comment on table ovens is 'On site'; comment on column ovens.heat is 'It''s in °C'",
  ),
  added('an extension', '', 'create extension pg_trgm schema extensions'),
  {
    name: 'a policy that loses its WITH CHECK',
    both: 'create table memos (author uuid); create function team() returns uuid stable return null::uuid',
    before: 'create policy mine on memos using (author = team()) with check (author is not null)',
    after: 'create policy mine on memos using (author = public.team())',
  },
  added(
    "a function's setting",
    "create function ping() returns int language sql security definer as 'select 1'",
    "alter function ping set search_path = ''",
  ),
];
