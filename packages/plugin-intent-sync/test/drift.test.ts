import { foldSql } from '@sbtools/sql/fold';
import { describe, expect, test } from 'vitest';
import { introspect } from '../../postgres/src/index.js';
import { createDatabase } from '../../postgres/test/server.js';
import { loadComparer } from '../src/drift/same-sql.js';
import { syncReport } from '../src/sync.js';

const profile = 'supabase';
const { adapter } = await createDatabase({ supabase: true });

const BASE = `
  create type state as enum ('new', 'done');
  create table t (id serial primary key, owner uuid, n numeric(8,2), name varchar(20), s state, at timestamptz, tags text[], doc jsonb);
  create table m (t_id int references t, user_id uuid, role text);
  create function touch() returns trigger language plpgsql as $$ begin return new; end $$;`;

/** The report for migrations that say `inFiles`, and a database that ran `inDatabase`. */
async function report(inFiles: string, inDatabase = inFiles) {
  await adapter.exec(`begin; ${BASE} ${inDatabase}`).catch(async (error) => {
    await adapter.exec('rollback');
    throw error;
  });
  const database = await introspect(adapter, { profile });
  await adapter.exec('rollback');
  const { graph: files } = await foldSql(BASE + inFiles, { profile });
  return syncReport({ files, database, profile }, await loadComparer());
}
const driftOf = async (inFiles: string, inDatabase?: string) =>
  (await report(inFiles, inDatabase)).matched.flatMap((entry) => entry.driftDetails ?? []);
const policy = (using: string) => `create policy p on t using (${using})`;

describe('what the server only prints differently is no drift', () => {
  test.each([
    policy(`owner = (SELECT auth.uid()) /* mine */ and (n > -1 and name like 'a%')`),
    policy(`name in ('a', 'b') or id not in (1, 2) or id in (1) or s in ('new') or id in (n, 3)`),
    policy(`n between 1 and 2.50 and not id not between 1 and '5' and (owner is not distinct from auth.uid()) is true`),
    policy(
      `at > now() - interval '90 minutes' and at < '2030-1-1' and at::date <> '2030-1-2' and at > now() - '1 week'::interval`,
    ),
    policy(
      `tags && '{ a, "b" }' and doc @> '{"b":1,"a":[true]}' and name = any (array['x', 'y']) and 'yes' = (id > 0)`,
    ),
    policy(
      `exists (select * from m where t_id = t.id and (user_id, role) = (auth.uid(), 'admin')) and id = any (select t_id from m)`,
    ),
    policy(
      `case when n > 0 then true end and coalesce(trim(name), '') <> '' and auth.jwt()->>'aal' = 'aal2' and cast(n as int) = 1`,
    ),
    `create view v with (security_invoker) as select t.*, count(*) total, 'x' as k from t left join m on t_id = id group by 1 order by total desc`,
    `create view v as with w as (select * from m) select a.* from w a join w b using (t_id) union all select id, null, null from t`,
    `create function f(a int, b varchar(3) default 'x') returns int language sql set search_path = '' return a+1`,
    `create trigger g before update of name, n on t for each row when (old.n is distinct from new.n) execute procedure touch()`,
    `alter table t alter n set default -1, alter s set default 'new', alter name set default null, add check (name in ('a')); create index on t (lower(name)) where s = 'new'`,
  ])('%s', async (sql) => {
    const { matched, unmatchedDb, unmatchedIntent } = await report(sql);
    expect([...matched.filter((entry) => entry.driftDetails), ...unmatchedDb, ...unmatchedIntent]).toEqual([]);
  });
});

describe('real drift is said in words', () => {
  test.each([
    [
      policy('owner = auth.uid()'),
      policy('true'),
      'USING is true in the database but owner = auth.uid() in the migrations',
    ],
    [policy('n > 1 and id = 2'), policy('n > 1 or id = 2'), 'USING is'],
    [policy('n > 1 and (id = 2 or id = 3)'), policy('(n > 1 and id = 2) or id = 3'), 'USING is'],
    [policy('n > 1'), policy('n >= 1'), 'USING is'],
    [policy(`name in ('a')`), policy(`name in ('a', 'b')`), 'USING is'],
    [policy(`name = 'Admin'`), policy(`name = 'admin'`), 'USING is'],
    [policy('owner is null'), policy('owner is not null'), 'USING is'],
    [policy(`at > now() - interval '1 day'`), policy(`at > now() - interval '7 days'`), 'USING is'],
    [policy('exists (select from m where m.t_id = t.id)'), policy('exists (select from m)'), 'USING is'],
    [
      policy('true'),
      'create policy p on t to anon using (true)',
      'it is for anon in the database but for public in the migrations',
    ],
    [
      '',
      'alter table t enable row level security',
      'row-level security is on in the database but off in the migrations',
    ],
    ['', 'alter table t alter name set not null', "column 'name' is NOT NULL in the database but nullable"],
    ['', 'alter table t alter n set default 1', "the default of column 'n' is 1 in the database but absent"],
    ['', 'create index by_n on t (n)', "index 'by_n' is in the database but not in the migrations"],
    [
      '',
      'alter table m drop constraint m_t_id_fkey, add foreign key (t_id) references t on delete cascade',
      'ON DELETE CASCADE in the database',
    ],
    ['', 'alter function touch security definer', 'it is SECURITY DEFINER in the database'],
    [
      '',
      'create or replace function touch() returns trigger language plpgsql as $$ begin return null; end $$',
      'its body',
    ],
    [
      'create view v with (security_invoker) as select id from t',
      'create view v as select id from t',
      'security_invoker is off in the database',
    ],
    ['create view v as select * from t where n > 0', 'create view v as select * from t', 'its query'],
    [
      'create trigger g after insert on t execute function touch()',
      'create trigger g after insert on t execute function touch(); alter table t disable trigger g',
      'it is disabled in the database',
    ],
  ])('%s | %s', async (inFiles, inDatabase, words) => {
    expect(await driftOf(inFiles, inDatabase)).toEqual([expect.stringContaining(words)]);
  });
});

test.each([
  ['', '', 0.98],
  ['', 'alter table m add a int', 0.78],
  ['alter table m add a int', '', 0.88],
  ['alter table m add a int', 'alter table m add b int', 0.83],
  ['', 'alter table m alter role type varchar(9)', 0.9],
  ['', `alter table m ${Array.from({ length: 12 }, (_, index) => `add c${index} int`)}`, 0],
])('the score of a table: %s | %s', async (inFiles, inDatabase, confidence) => {
  expect((await report(inFiles, inDatabase)).matched.find(({ objectId }) => objectId === 'public.m')).toMatchObject({
    confidence,
  });
});
