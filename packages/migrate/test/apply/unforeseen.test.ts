import { describe, expect, it } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { applyMigrations, planMigrations, rollbackMigrations } from '../../src/apply/index.js';
import { listMigrationSteps } from '../../src/ledger/index.js';
import { listArtifacts } from '../../src/recovery/index.js';
import { dump, errorOf, history, idOf, valueIn } from './support.js';

const { adapter } = await createDatabase();

const given = (setUp: string) =>
  adapter.exec(`reset all; drop schema if exists _sbt, a, b, public cascade; create schema public; ${setUp}`);

const TENANTS = ['a', 'b']
  .map(
    (schema) => `create schema ${schema}; create table ${schema}.notes (id int primary key, body text, n numeric);
    insert into ${schema}.notes values (1, '${schema}', 1.5);`,
  )
  .join('');

/** The statement comes out of a table, so that no reading of the file can tell what it is. */
const hidden = (sql: string) => `create table orders (sql text); insert into orders values ($s$${sql}$s$)`;
const RUN_HIDDEN = 'do $$ begin execute (select sql from orders); end $$';

const inEachTenant = (sql: string) => `do $$ declare s text; begin
  foreach s in array array['a', 'b'] loop perform set_config('search_path', s, true); ${sql}; end loop; end $$`;

const keptNames = async () =>
  (await listArtifacts(adapter))
    .map(({ schema, table, column }) => [schema, table, column].filter(Boolean).join('.'))
    .sort();

describe('what a step really destroys', () => {
  it.each([
    ['drop table a.notes', ['a.notes']],
    ['alter table a.notes drop body', ['a.notes.body']],
    ['alter table a.notes alter n type int', ['a.notes.n']],
    ['truncate a.notes', ['a.notes']],
    ['truncate a.notes; insert into a.notes values (2)', ['a.notes']],
    ['drop schema a, b cascade', ['a.notes', 'b.notes']],
    [
      'alter table a.notes rename to x; drop table a.x; create table a.notes (id int primary key, body text, n numeric)',
      ['a.notes'],
    ],
    ['delete from a.notes', []],
    ['drop sequence used', undefined],
  ])('is refused, or kept once it is allowed: %s', async (sql, kept) => {
    await given(`${TENANTS} create sequence used; select nextval('used'); ${hidden(sql)}`);
    const before = await dump(adapter);
    const files = history(`create table first (); ${RUN_HIDDEN}`);
    expect((await errorOf(applyMigrations(adapter, files))).code).toBe('UNFORESEEN_LOSS');
    expect(await dump(adapter)).toEqual(before);
    await applyMigrations(adapter, files, { allowDestructive: true });
    if (kept) expect(await keptNames()).toEqual(kept);
  });

  it('is put back by a rollback', async () => {
    await given(`${TENANTS} ${hidden('alter table a.notes drop body; drop table b.notes')}`);
    const before = await dump(adapter);
    await applyMigrations(adapter, history(RUN_HIDDEN), { allowDestructive: true });
    await rollbackMigrations(adapter, [idOf(1)], { schemaOnly: true });
    expect(await dump(adapter)).toEqual(before);
  });

  it.each([
    ['create domain d as text', 'd', 'drop domain d cascade'],
    ['create view v as select 1 as x', 'v', 'drop view v cascade'],
    ["create type e as enum ('a'); create domain d as e[]", 'd', 'drop type e cascade'],
    ["create type e as enum ('a'); create type c as (n int, e e); create domain d as c[]", 'd', 'drop type e cascade'],
    ["create type e as enum ('a'); create type r as range (subtype = e)", 'r', 'drop type e cascade'],
    ['create extension citext schema a', 'a.citext', 'drop schema a cascade'],
  ])('includes what CASCADE reaches: %s', async (setUp, type, sql) => {
    const value = { v: '(1)', r: '[a,a]' }[type] ?? (setUp.includes('as c[]') ? '{"(1,a)"}' : '{a}');
    await given(
      `create schema a; ${setUp}; create table t (id int primary key, x ${type}); insert into t values (1, '${value}')`,
    );
    expect((await errorOf(applyMigrations(adapter, history(sql)))).code).toMatch(/OVER_BUDGET|UNFORESEEN_LOSS/);
    expect(await valueIn(adapter, 'select x::text from t')).toBe(value);
  });

  it.each([
    ['alter sequence t_a_seq restart', 5],
    ['alter table t alter b restart with 2', 5],
    ['alter sequence t_a_seq restart with 3', 1],
  ])("counts a sequence's position: %s", async (sql, risk) => {
    await given(
      'create table t (a serial, b int generated always as identity); insert into t values (default), (default)',
    );
    expect((await planMigrations(adapter, history(sql))).maxRisk).toBe(risk);
  });

  it('includes a column that goes with its collation', async () => {
    await given(
      `create collation c from "C"; create table t (id int primary key, name text collate c); insert into t values (1, 'x')`,
    );
    const files = history('drop collation c cascade');
    expect((await errorOf(applyMigrations(adapter, files))).message).toMatch(/column/);
    await applyMigrations(adapter, files, { allowDestructive: true });
    expect(await keptNames()).toEqual(['public.t.name']);
  });

  it.each([
    'drop table empty',
    'drop sequence unused',
    'alter table a.notes drop unset',
    'alter table a.notes alter id type bigint',
    'alter table a.notes add r float default random()',
    'alter table a.notes set unlogged',
    'create temp table x as select 1; drop table x',
    'create table x as select 1; delete from x; drop table x',
  ])('raises no alarm when it is nothing: %s', async (sql) => {
    await given(
      `${TENANTS} create table empty (id int); create sequence unused; alter table a.notes add unset int; ${hidden(sql)}`,
    );
    await applyMigrations(adapter, history(RUN_HIDDEN));
    expect(await valueIn(adapter, 'select body from a.notes')).toBe('a');
  });

  it('obeys an environment that blocks destruction, and the limit on copies', async () => {
    await given(`${TENANTS} ${hidden('drop table a.notes')}`);
    const hintWith = async (options: object) =>
      (await errorOf(applyMigrations(adapter, history(RUN_HIDDEN), { allowDestructive: true, ...options }))).hint;
    expect(await hintWith({ environment: { blockDestructive: true } })).toContain('allows no destructive step');
    expect(await hintWith({ maxKeptBytes: 1 })).toContain('--keep-data');
  });

  it('is reported when the step commits by itself', async () => {
    await given(`${TENANTS} ${hidden('drop table a.notes')}`);
    const { applied } = await applyMigrations(
      adapter,
      history('do $$ begin commit; execute (select sql from orders); end $$'),
    );
    expect(applied[0]?.notices?.[0]?.text).toContain('drops the table a.notes and keeps no copy');
  });
});

describe('the search path', () => {
  it("is the session's", async () => {
    await given(`${TENANTS} create table public.notes (id int, body text); set search_path = b, public`);
    const files = history('reset search_path; alter table notes drop body');
    expect((await errorOf(applyMigrations(adapter, files))).code).toBe('OVER_BUDGET');
    await applyMigrations(adapter, files, { allowDestructive: true });
    expect(await keptNames()).toEqual(['b.notes.body']);
  });

  it.each(['alter table notes drop body', 'alter table notes drop body; commit'])(
    'can be set in a loop: %s',
    async (sql) => {
      await given(TENANTS);
      const files = history(inEachTenant(sql));
      expect(await planMigrations(adapter, files)).toMatchObject({ maxRisk: 4, warnings: [] });
      await applyMigrations(adapter, files, { allowDestructive: true });
      expect(await keptNames()).toEqual(['a.notes.body', 'b.notes.body']);
    },
  );
});

describe('a batched backfill', () => {
  const SET_UP = `create table t (id int primary key, n int, m int, at timestamptz, pos int unique deferrable);
    insert into t select g, g, null, null, g from generate_series(1, 7) g;
    create view v as table t; create function total() returns int language sql stable as 'select sum(n)::int from t'`;
  const BATCH = '\n-- sbt:backfill batch=2\n';
  const ROWS = 'select json_agg(t order by id)::text from t';

  it.each([
    [
      `set local timezone = 'Asia/Tokyo';${BATCH}update t set at = '2024-01-01'; update t set m = extract(hour from at)`,
      true,
    ],
    [
      `select set_config('app.n', (select max(id)::text from t), true);${BATCH}update t set n = current_setting('app.n')::int`,
      true,
    ],
    [`${BATCH}update t set m = (select p.n from t p where p.id = t.id - 1) where m is null`, true],
    [`${BATCH}update t set n = (select p.n from t p where p.id = t.id - 1)`, false],
    [`${BATCH}update t set n = p.n from t p where p.id = t.id - 1`, false],
    [`${BATCH}update t set n = (select max(n) from v) + id`, false],
    [`${BATCH}update t set n = total()`, false],
    [`${BATCH}update t set pos = pos + 1`, false],
    [`create temp table x on commit drop as select 5 as n;${BATCH}update t set n = x.n from x`, false],
    [`do $$ begin set local app.n = 3; end $$;${BATCH}update t set n = current_setting('app.n')::int`, false],
  ])('gives what the plain statement gives: %s', async (sql, isBatched) => {
    await given(SET_UP);
    await adapter.exec(`begin; ${sql}; reset all`);
    const expected = await valueIn(adapter, ROWS);
    await adapter.exec('rollback');
    const { warnings } = await applyMigrations(adapter, history(sql));
    expect(await valueIn(adapter, ROWS)).toBe(expected);
    expect(warnings.some((warning) => warning.includes('not in batches'))).toBe(!isBatched);
    expect((await valueIn(adapter, 'select count(distinct xmin::text)::int from t where id > 1')) !== 1).toBe(
      isBatched && !sql.includes('hour'),
    );
  });

  it('gives every row the same now()', async () => {
    await given(SET_UP);
    await applyMigrations(
      adapter,
      history(`${BATCH}update t set at = pg_catalog.now() + (current_timestamp(3) - now())`),
    );
    expect(
      await adapter.query('select count(distinct at)::int as times, count(distinct xmin::text)::int as batches from t'),
    ).toEqual([{ times: 1, batches: 4 }]);
  });
});

it("the server's notices are shown and recorded, also those of a step that fails, and none of sbt's own", async () => {
  await given('');
  const shown: string[] = [];
  const files = history(
    "begin;\ndrop table if exists gone;\ndo $$ begin raise warning 'skipped %', 42 using hint = 'look'; end $$;\ncommit",
    "do $$ begin raise notice 'before'; raise exception 'no'; end $$",
  );
  await errorOf(applyMigrations(adapter, files, { onNotice: (text) => shown.push(text.replace(/^[^:]*:/, '')) }));
  expect(shown).toEqual([
    '2: NOTICE: table "gone" does not exist, skipping',
    '3: WARNING: skipped 42\nHINT: look',
    '1: NOTICE: before',
  ]);
  const recorded = async (number: number) =>
    (await listMigrationSteps(adapter, idOf(number))).flatMap(({ notices = [] }) => notices);
  expect([(await recorded(1)).length, await recorded(2)]).toEqual([2, ['NOTICE: before']]);
});
