import { expect, it } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { planMigrations } from '../../src/apply/index.js';
import { history } from './support.js';

const { adapter } = await createDatabase();

await adapter.exec(`
  create type mood as enum ('ok'); create function f() returns int language sql immutable return 1;
  create function g() returns boolean language sql return true;
  create domain d as int default f();
  create table t (id serial primary key, m mood default 'ok', n int default f(), twice int generated always as (n * 2) stored, owner text);
  insert into t default values;
  create policy p on t using (owner = 'a') with check (g());
  create table u (id int primary key, t int references t, old text unique, plain mood); create index on u (t);
  create view v as select id, old from u;
  create function touch() returns trigger language plpgsql as 'begin return new; end';
  create trigger touch before update on u for each row execute function touch();
  create sequence free; create table parts (id int) partition by list (id); create table part partition of parts default`);

it.each([
  'alter table t alter id drop default; drop sequence t_id_seq',
  "alter table t alter id set default nextval('free'); drop sequence t_id_seq",
  'drop sequence t_id_seq',
  'alter table t alter n drop default; alter domain d drop default; drop function f',
  'alter table t alter n drop default; drop function f',
  'alter table t alter m drop default, alter m type text; alter table u alter plain type text; drop type mood',
  'alter table t alter m drop default; alter table u alter plain type text; drop type mood',
  'alter table t alter twice drop expression; alter table t alter n type bigint',
  'alter table t alter n type bigint',
  'alter policy p on t using (true); alter table t drop owner',
  'alter policy p on t with check (true); alter table t drop owner',
  'alter policy p on t with check (true); drop function g',
  'alter policy p on t using (true); drop function g',
  "create or replace view v as select id, ''::text as old from u; alter table u drop old",
  'alter table u drop old',
  'alter table u rename old to older; drop view v; alter table u drop older',
  'alter table u drop constraint u_t_fkey; drop table t',
  'drop trigger touch on u; drop function touch',
  'alter sequence t_id_seq owned by none; alter table u drop t; drop table t; alter sequence t_id_seq restart',
  'alter table parts detach partition part; drop table parts; alter table part add x int',
  'alter table t alter id drop default; drop sequence t_id_seq; alter table t alter id add generated always as identity',
])('the plan says "will fail" only if it does: %s', async (sql) => {
  const { warnings } = await planMigrations(adapter, history(sql), { preflight: false });
  const fails = await adapter.exec(`begin; ${sql}`).then(
    () => false,
    () => true,
  );
  await adapter.exec('rollback');
  expect(warnings.some((warning) => warning.includes('will fail'))).toBe(fails);
});
