/** One of nearly everything that a schema can hold. */
export const EVERY_KIND = `
create extension citext;
create extension btree_gist;
create schema "App";
comment on schema "App" is 'the app';
create collation "App".bytes (provider = libc, locale = 'C');
create type "App"."Mood" as enum ('sad', 'ok');
create domain positive as numeric(10) not null default 1 check (value > 0);
create type pair as (a int, b text collate "C");
create type span as range (subtype = float8, subtype_diff = float8mi);
create sequence tickets as integer start 5 increment 2 cycle;
create table orgs (
  id bigint generated always as identity (start 10) primary key with (fillfactor = 70) deferrable,
  code serial unique,
  name citext not null,
  slug text generated always as (lower(name::text)) stored,
  tag varchar(8)[] collate "App".bytes,
  moods "App"."Mood"[] default '{ok}',
  during tstzrange,
  constraint short check (length(name) < 50),
  exclude using gist (code with =, during with &&)
) with (fillfactor = 80, toast.autovacuum_enabled = false);
comment on column orgs.name is 'shown';
alter table orgs alter name set statistics 0, alter slug set storage external, replica identity full;
create index orgs_lower on orgs (lower(slug), code desc) include (tag) where code > 0;
alter table orgs cluster on orgs_code_key;
create table events (id int, at date, org int references orgs (code), primary key (id, at)) partition by range (at);
create table events_2030 partition of events for values from ('2030-01-01') to ('2031-01-01');
create index events_org on events (org);
create table notes (id int, at date, body text, foreign key (id, at) references events);
alter table notes add constraint filled check (body <> '') not valid;
create table old_notes (why text) inherits (notes);
create function touch() returns trigger language plpgsql security definer set search_path = '' as 'begin return new; end';
create trigger touched before insert or update of org on events for each row execute function touch();
create function add(a int, b int default 2, out total int) language sql immutable strict parallel safe return a + b;
create function listing(variadic tags text[]) returns table (id bigint) language sql as 'select id from public.orgs';
create procedure tidy(inout n int) language sql as 'select 1';
create aggregate total(int) (sfunc = add, stype = int, initcond = '0');
create operator === (function = add, leftarg = int, rightarg = int);
create cast (pair as text) with inout as assignment;
create view named with (security_invoker = on) as select id, name from orgs where code === 1 > 0;
create materialized view counts as select org, total(id) from events group by org with no data;
create unique index on counts (org);
alter table orgs enable row level security, force row level security;
create policy mine on orgs as restrictive for update to pg_monitor using (add(code) = 3) with check (true);
grant select (name), update (name) on orgs to pg_monitor;
grant select on named to pg_monitor with grant option;
revoke execute on function touch from public;
revoke truncate on notes from current_user;
alter default privileges in schema "App" grant usage on sequences to pg_monitor;
alter default privileges revoke execute on functions from public;
create publication feed for table notes (id, body) where (id > 1) with (publish = 'insert');
create rule keep as on delete to notes do instead nothing;
create statistics notes_stats on id, at from notes;
create text search dictionary plain (template = simple, stopwords = english);
create text search configuration words (parser = default);
alter text search configuration words add mapping for word, asciiword with plain, simple;
create foreign data wrapper inert;
create server remote foreign data wrapper inert options (host 'example.invalid');
create user mapping for public server remote options (user 'me', password 'hunter2');
create foreign table far (id int options (column_name 'key')) server remote options (table_name 'near');
create function on_ddl() returns event_trigger language plpgsql as 'begin end';
create event trigger watch on ddl_command_end when tag in ('DROP TABLE') execute function on_ddl();
alter event trigger watch disable;
create operator class plain_ints for type int using hash as operator 1 =, function 1 hashint4(int);
`;
