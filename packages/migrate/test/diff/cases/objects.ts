import type { Case } from './case.js';

/** Expressions that PostgreSQL prints differently once it has parsed its own output. */
export const RESPELLED = `
  create table t (s varchar(9) check (s in ('a', 'b')), n int check (n between 1 and 5 and n <> 3), m int check (m not between 1 and 2 or m in (n, 7)));
  create index i on t (n) where s not in ('a', 'b'); create policy p on t using (s in ('a', 'b') and n between 1 and 2);
  create view v as select * from (select n, s, now() as at from t union all select null, 'b', null from t where s in ('a', 'b')) u
    where exists (select 'b') and n in (select -1);
  create function f() returns text begin atomic select 'b'; end;`;

const hooks = `create function e() returns event_trigger language plpgsql as $$ begin end $$; create table t (a int);
  create event trigger e on ddl_command_end execute function e(); create rule r as on delete to t do instead nothing;
  create collation c (locale = 'C'); create foreign data wrapper w; create server s foreign data wrapper w;`;

export const objectCases: Case[] = [
  { name: 'expressions that PostgreSQL respells', before: '', after: RESPELLED },
  {
    name: 'the firing, owners and grants of other objects',
    both: hooks,
    before: 'alter table t enable replica rule r',
    after: `alter event trigger e disable; alter table t disable rule r; alter collation c owner to role_one;
      grant usage on foreign server s to role_two; alter server s owner to role_one; grant usage on foreign data wrapper w to public`,
  },
  {
    name: 'other objects with owners, from nothing',
    before: '',
    after: `${hooks} alter event trigger e enable always; alter event trigger e owner to role_super; grant usage on foreign server s to role_two`,
  },
  {
    name: "privileges on an extension's members while it moves",
    both: 'create schema x',
    before: 'create extension fuzzystrmatch; revoke execute on function soundex(text) from public',
    after:
      'create extension fuzzystrmatch schema x; grant execute on function x.soundex(text), x.metaphone(text, int) to role_one',
  },
  {
    name: "privileges on a new extension's members",
    before: '',
    after:
      'create extension pg_buffercache; grant select on pg_buffercache to role_one; revoke select on pg_buffercache from pg_monitor',
  },
  {
    name: 'an extension that cannot change schema',
    both: 'create schema x',
    before: "create extension xml2; create view v as select xml_valid('<a/>')",
    after: "create extension xml2 schema x; create view v as select x.xml_valid('<a/>')",
  },
];
