import { beforeAll, describe, expect, it } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { applyMigrations, planMigrations } from '../../src/apply/index.js';
import { listArtifacts } from '../../src/recovery/index.js';
import { errorOf, given, history, ROWS, T, valueIn } from './support.js';

let db: Awaited<ReturnType<typeof given>>;
beforeAll(async () => {
  db = await given(`${T} ${ROWS}
    create table empty (id int primary key, total int);
    create table keyless (n int, m int); insert into keyless values (1, 1);
    create table people (id int primary key, name text, t_id int, age numeric);
    insert into people values (1, 'ann', 1, 1.5), (2, 'Ann', 99, 40000), (3, 'ann', null, null), (4, null, 98, 2), (5, null, 2, 3);
    create type place as (x int, y int); create table pins (id int primary key, spot place); insert into pins values (1, (1, 2));
    create function wipe() returns void language sql as 'truncate t';
    create procedure purge() language plpgsql as 'begin delete from t where id = 1; end';
    create view every_pin as select * from pins;
    create function fill() returns void language sql as 'insert into empty values (1, 1)';`);
});
const plan = (sql: string | string[], options = {}) => planMigrations(db.adapter, db.files(...[sql].flat()), options);
const codes = async (sql: string, options = {}) => (await plan(sql, options)).refusals.map(({ code }) => code);

describe('risk', () => {
  it.each([
    ['create table n (id int); create index on n (id)', 0],
    ['alter table t add x int', 1],
    ['create index concurrently on t (total)', 1],
    ['create index on t (total)', 3],
    ['create index on empty (total)', 0],
    ['alter table t alter total type bigint', 3],
    ['alter table t alter total type smallint', 4],
    ['alter table t alter total type bigint using 0', 4],
    ['update t set total = 0', 3],
    ['-- sbt:backfill\nupdate t set total = 0', 2],
    ['alter table t drop total', 4],
    ['alter table t add x int; alter table t drop x', 2],
    ['alter table t add x int; update t set x = total; alter table t drop x', 4],
    ['alter table t drop if exists nope', 0],
    ['drop table t', 4],
    ['truncate t', 4],
    ['delete from t where id = 1', 5],
    ['drop table empty', 2],
    ['insert into empty values (1, 1); drop table empty', 4],
    ['select fill(); drop table empty', 4],
    ['create table n as select * from t; drop table n', 4],
    ['alter table t rename to n; alter table empty rename to t; drop table t', 2],
    ['alter table empty rename to e; alter table t rename to empty; drop table empty', 4],
    ['create temp table n as select 1; drop table n', 2],
    ['do $$ begin drop table t; end $$', 4],
    ["do $$ begin execute 'drop table ' || (select min(name) from people); end $$", 5],
    ['alter table keyless drop m', 5],
    ['alter type place drop attribute y', 5],
    ['select wipe()', 4],
    ['call purge()', 5],
    ['delete from every_pin', 5],
    ['merge into t using people on t.id = people.id when matched then delete', 5],
    ['explain analyze delete from t where id = 1', 5],
    ['create table n as with gone as (delete from t where id = 1 returning *) select * from gone', 5],
    ['prepare gone as delete from t where id = 1; execute gone', 5],
    ['copy (delete from t where id = 1 returning id) to stdout', 5],
    ['drop owned by current_user', 4],
    ['insert into empty select 1, 1 from wipe()', 5],
    ["create function outer_call() returns void language plpgsql as 'begin call purge(); end'; select outer_call()", 5],
    [
      "create function tidy() returns void language plpgsql as 'begin delete from empty; /* delete from t */ end'; select tidy()",
      2,
    ],
    ['do $$ begin perform wipe(); end $$', 4],
  ])('of %s is %i', async (sql, level) => {
    expect((await plan(sql)).maxRisk).toBe(level);
  });

  it('follows rows from one pending file to the next', async () => {
    expect((await plan(['insert into empty values (1, 1)', 'alter table empty drop total'])).maxRisk).toBe(4);
  });

  it('is none of a database with no tables, and planning writes nothing', async () => {
    const { adapter } = await createDatabase();
    await adapter.exec('create schema auth; create table auth.users (id uuid)');
    expect(
      (await planMigrations(adapter, history(T, ROWS, 'alter table t drop total; delete from t where id = 1')))
        .refusals,
    ).toEqual([]);
    expect(await valueIn(adapter, "select to_regnamespace('_sbt')")).toBeNull();
  });
});

describe('limits', () => {
  const DROP = 'alter table t drop total';
  it.each([
    [{}, ['OVER_BUDGET']],
    [{ maxRisk: 4 }, []],
    [{ allowDestructive: true }, []],
    [{ environment: { maxRisk: 4, requireDestructiveApproval: false } }, []],
    [{ maxRisk: 4, environment: { requireDestructiveApproval: true } }, ['APPROVAL_REQUIRED']],
    [{ allowDestructive: true, environment: { blockDestructive: true } }, ['DESTRUCTIVE_BLOCKED']],
    [{ allowDestructive: true, environment: { requireChangeTicket: true } }, ['TICKET_REQUIRED']],
    [{ allowDestructive: true, environment: { requireChangeTicket: true }, ticket: 'OPS-1' }, []],
    [{ allowDestructive: true, maxKeptBytes: 10 }, ['KEEP_DATA_CHOICE']],
    [{ allowDestructive: true, maxKeptBytes: 10, keepData: 'always' }, []],
    [{ maxRisk: 4, maxKeptBytes: 10, keepData: 'never' }, ['OVER_BUDGET']],
  ])('with %j give %j', async (options, expected) => {
    expect(await codes(DROP, options)).toEqual(expected);
  });

  it('ask what to do with rows that cannot be matched again', async () => {
    const other = await given('create table keyless (n int, m int); insert into keyless values (1, 1)');
    const files = other.files('alter table keyless drop m');
    expect((await errorOf(applyMigrations(other.adapter, files, { allowDestructive: true }))).message).toMatch(
      /no primary key/,
    );
    await applyMigrations(other.adapter, files, { allowDestructive: true, keepData: 'never' });
    expect(await listArtifacts(other.adapter)).toEqual([]);
  });
});

describe('preflight', () => {
  it.each([
    ['alter table people alter name set not null', [2]],
    ['alter table people add x int not null', [5]],
    ['alter table people add x int not null default 0', []],
    ['alter table people add x int; alter table people alter x set not null', [5]],
    ['alter table people add unique (name)', [2]],
    ['alter table people add unique nulls not distinct (name)', [4]],
    ['create unique index on people (lower(name))', [3]],
    ['create unique index on people (name) where id > 1', [0]],
    ['alter table people add check (age < 3)', [2]],
    ['alter table people add check (age < 3) not valid', []],
    ['alter table people add constraint c check (age < 3) not valid; alter table people validate constraint c', [2]],
    ['alter table people add foreign key (t_id) references t', [2]],
    ['alter table people alter name type varchar(2)', [3]],
    ['alter table people alter age type smallint', [1]],
    ['alter table people alter age type numeric(3, 1)', [1]],
    ['alter table people alter age type int', [0]],
    ['alter table people alter name type int using name::int', [1]],
    [
      'alter table people rename name to "Full name"; alter table people rename to folk; alter table folk alter "Full name" set not null',
      [2],
    ],
    ["update people set name = ''; alter table people alter name set not null", [undefined]],
    ['insert into t values (98), (99); alter table people add foreign key (t_id) references t', [undefined]],
    ["alter table people alter name type text using 'x'; alter table people alter name set not null", [0, undefined]],
  ])('counts for %s', async (sql, counts) => {
    expect((await plan(sql)).probes.map(({ violations }) => violations)).toEqual(counts);
  });

  it('refuses before the first file, unless it is turned off', async () => {
    const sql = 'alter table people alter name set not null';
    expect((await errorOf(db.apply(['create table first ()', sql]))).message).toMatch(
      /:1: would fail: public.people has 2 rows with no value in name/,
    );
    expect([await db.value("select to_regclass('first')"), await codes(sql, { preflight: false })]).toEqual([null, []]);
  });
});
