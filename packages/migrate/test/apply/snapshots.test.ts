import type { Adapter } from '@sbtools/postgres';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { applyMigrations } from '../../src/apply/index.js';
import { deserializeSchemaGraph, findSnapshot, listSnapshots, serializeSchemaGraph } from '../../src/ledger/index.js';
import { given, history, idOf, schemaOf, T } from './support.js';

const SETUP = `
  create schema s;
  create type mood as enum ('sad', 'fine');
  create type pair as (a int, b text);
  create domain positive as int check (value > 0);
  create table a (id serial primary key, m mood default 'fine', p pair, n positive, note text);
  create table b (id int generated always as identity primary key, a_id int references a, owner uuid references auth.users);
  create table p (day date, n int) partition by range (day);
  create table p1 partition of p for values from ('2030-01-01') to ('2031-01-01');
  create function f(m mood) returns boolean language sql as 'select true';
  create function f(n int) returns boolean language sql as 'select true';
  create function touch() returns trigger language plpgsql as 'begin return new; end';
  create function close_b() returns void language plpgsql as $$ begin execute 'revoke select (a_id) on b from ' || 'anon'; end $$;
  create view v as select a.id, a.note from a join b on b.a_id = a.id where f(a.m);
  create policy own on b using (exists (select from a where a.id = a_id and f(a.m)));
  create trigger touch before update on a for each row execute function touch();
  create index a_note on a (note);`;

const CHANGES = [
  'create table c (id int primary key, a_id int references a (id))',
  'alter table a add column extra text default now()::text',
  'alter table a rename note to remark',
  'alter table a rename to a2',
  'alter table a rename constraint a_pkey to a_key',
  'alter index a_note rename to a_remark',
  'alter table b set schema s',
  'alter table b alter id set increment by 5',
  'alter sequence b_id_seq rename to b_numbers',
  'alter sequence a_id_seq rename to a_numbers',
  'alter sequence a_id_seq increment 3',
  "alter type mood add value 'glad'",
  "alter type mood rename value 'fine' to 'ok'",
  'alter type mood rename to feeling',
  'alter type pair add attribute c int',
  'alter type pair rename to couple',
  'alter domain positive drop constraint positive_check',
  'alter domain positive add constraint small check (value < 10)',
  'drop type mood cascade',
  'drop type pair cascade',
  'drop function f(int)',
  'drop function f(mood) cascade',
  'alter function f(mood) rename to g',
  'alter function touch() set schema s',
  "create or replace function f(n int) returns boolean language sql as 'select false'",
  'alter function f(int) security definer',
  'revoke all on a from anon',
  'grant select (a_id) on b to anon',
  'revoke execute on all functions in schema public from public',
  'revoke usage on type mood from public',
  'select close_b()',
  "do $$ begin execute 'alter table ' || 'a rename id to key'; end $$",
  "comment on column a.id is 'x'",
  "comment on policy own on b is 'x'",
  "comment on index a_note is 'x'",
  "comment on constraint a_pkey on a is 'x'",
  "comment on trigger touch on a is 'x'",
  "comment on type mood is 'x'",
  "comment on function f(int) is 'x'",
  "comment on schema s is 'x'",
  'drop table a cascade',
  'drop table b cascade; create table b (other int)',
  'drop index a_note',
  'drop view v',
  'drop policy own on b',
  'alter table a disable trigger touch',
  'create index concurrently b_a on b (a_id)',
  'create index on p (n)',
  'alter table p rename to q',
  'alter table p detach partition p1',
  'create rule quiet as on delete to a do instead nothing',
  'create statistics a_stats on id, m from a',
  'create policy mine on storage.objects using (owner = auth.uid())',
  'create trigger made after insert on auth.users for each row execute function touch()',
  "insert into storage.buckets (id, name, public) values ('x', 'x', true)",
  'alter default privileges in schema s grant select on tables to anon',
  'alter publication supabase_realtime add table a',
  'alter schema s rename to s2',
  'create materialized view mv as select id from a; create index on mv (id)',
  'create temp table scratch (id int)',
];

/** Applies each change that the schema still allows, and holds its snapshot against a whole introspection. */
async function expectExact(adapter: Adapter, changes: string[]) {
  const texts = [SETUP];
  await applyMigrations(adapter, history(...texts));
  for (const sql of changes) {
    const isApplied = await applyMigrations(adapter, history(...texts, sql), { allowDestructive: true }).then(
      () => texts.push(sql),
      (error) => (error.code === 'MIGRATION_FAILED' ? 0 : Promise.reject(error)),
    );
    if (!isApplied) continue;
    const { serialized } = (await findSnapshot(adapter, idOf(texts.length)))!;
    expect({ ...serialized.graph, roles: [] }, sql).toEqual(await schemaOf(adapter, 'supabase'));
  }
  return texts.length - 1;
}

describe('snapshots', () => {
  it('equal a whole introspection after any series of changes', async () => {
    const orders = fc.sample(fc.shuffledSubarray(CHANGES, { minLength: CHANGES.length }), {
      seed: 7,
      numRuns: Number(process.env.SBT_TEST_RUNS ?? 2),
    });
    const destroysLast = CHANGES.toSorted(
      (left, right) => Number(/drop|rename|schema/.test(left)) - Number(/drop|rename|schema/.test(right)),
    );
    for (const changes of [destroysLast, ...orders]) {
      expect(await expectExact((await createDatabase({ supabase: true })).adapter, changes)).toBeGreaterThan(15);
    }
  }, 600_000);

  it('stay exact through one run of many files', async () => {
    const texts = [
      SETUP,
      'drop function f(int)',
      'alter table a rename to c',
      'create table a (x int)',
      'drop table c cascade',
      'alter table a add y int',
    ];
    const [{ adapter }, reference] = [
      await createDatabase({ supabase: true }),
      await createDatabase({ supabase: true }),
    ];
    await applyMigrations(adapter, history(...texts));
    for (const [index, sql] of texts.entries()) {
      const before = await schemaOf(reference.adapter, 'supabase');
      await reference.adapter.exec(sql);
      const graphOf = async (phase) => ({
        ...(await findSnapshot(adapter, idOf(index + 1), phase))!.serialized.graph,
        roles: [],
      });
      expect([await graphOf('before'), await graphOf('after')]).toEqual([
        before,
        await schemaOf(reference.adapter, 'supabase'),
      ]);
    }
  });

  it('store each table once, not once for each migration', async () => {
    const db = await given(...Array.from({ length: 30 }, (_, n) => `create table t${n} (id int primary key)`));
    expect(
      await db.value(`select count(*)::int from _sbt.schema_snapshots where changes::text like '%"public.t0"%'`),
    ).toBe(1);
    const rows = await listSnapshots(db.adapter);
    expect(rows.map(({ phase }) => phase)).toEqual([...Array(30).fill(['after', 'before']).flat(), 'baseline']);
    expect(rows[0]!.serialized.graph.tables).toHaveLength(30);
  });

  it('put a change made by hand in the next before, not in the migration', async () => {
    const db = await given(T);
    await db.adapter.exec('create table by_hand ()');
    await db.apply(['alter table t add x int']);
    const tablesOf = async (id, phase) =>
      deserializeSchemaGraph((await findSnapshot(db.adapter, id, phase))!.serialized).tables.map(({ name }) => name);
    expect([await tablesOf(idOf(1), 'after'), await tablesOf(idOf(2), 'before')]).toEqual([['t'], ['by_hand', 't']]);
  });

  it('survive JSON, and refuse what is no snapshot', async () => {
    const graph = await schemaOf((await given(T)).adapter);
    expect(deserializeSchemaGraph(JSON.parse(JSON.stringify(serializeSchemaGraph(graph))))).toEqual(graph);
    expect(() => deserializeSchemaGraph({ version: 2, graph } as never)).toThrow(/not a schema snapshot/);
  });
});
