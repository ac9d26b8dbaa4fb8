import { describe, expect, it } from 'vitest';
import { applyMigrations, rollbackMigrations } from '../../src/apply/index.js';
import { listCorrections } from '../../src/ledger/index.js';
import { listArtifacts, readArtifactRows } from '../../src/recovery/index.js';
import { dump, errorOf, givenAgain as given, idOf, schemaOf } from './support.js';

const SHOP = `
  create type mood as enum ('sad', 'fine');
  create table t (id serial primary key, name text, cents int, price numeric(10, 3), m mood, note text);
  insert into t (name, cents, price, m) values ('Ann Lee', 150, 1.234, 'sad'), ('Bo Li', 99, 2.345, 'fine'), ('Cy Wu', 7, 3.456, null);`;

const REBUILD = `create table t2 (id bigint primary key, name text, cents int, price numeric(10, 3), m mood, note text);
  insert into t2 select * from t; drop table t; alter table t2 rename to t`;
const SPLIT = `create table names as select id, name from t; alter table t drop name`;
const LOOKUP = `create table people (id serial primary key, name text); insert into people (name) select name from t;
  alter table t add person int; update t set person = p.id from people p where p.name = t.name; alter table t drop name`;
const FIRST_LAST = `alter table t add first text, add last text;
  update t set first = split_part(name, ' ', 1), last = split_part(name, ' ', 2); alter table t drop name`;
const EXPAND = 'alter table t add n bigint; update t set n = cents';
const CONTRACT = 'alter table t drop cents; alter table t rename n to cents';
const EUROS = 'alter table t alter cents type numeric(10, 2) using cents / 100.0';

/** The migrations are separated by a line of dashes. */
async function after(migrations: string, writes: string, setUp = '') {
  const db = await given(SHOP + setUp);
  const files = migrations.split('---');
  const before = await dump(db.adapter);
  await db.apply(files, { allowDestructive: true, keepData: 'always' });
  await db.adapter.exec(writes);
  const ids = files.map((_, index) => idOf(index + 2));
  return {
    ...db,
    before,
    rollBack: (options = {}) => rollbackMigrations(db.adapter, ids, options),
    column: (name: string) => db.value(`select string_agg(coalesce(${name}::text, '-'), ',' order by id) from t`),
  };
}

describe('a rollback carries later writes back', () => {
  it.each([
    [
      'alter table t alter price type numeric(10, 1)',
      "update t set price = 9.9 where id = 1; update t set note = 'x'; insert into t (price) values (5)",
      'price',
      '9.900,2.345,3.456,5.000',
    ],
    [
      'do $$ begin if true then alter table t alter price type int; end if; end $$',
      "update t set price = 9 where id = 1; update t set note = 'x'",
      'price',
      '9.000,2.345,3.456',
    ],
    [
      'alter table t alter name type text using upper(name)',
      "update t set name = 'DI' where id = 2",
      'name',
      'Ann Lee,DI,Cy Wu',
    ],
    [
      'alter table t alter m type varchar(9) using upper(m::text); drop type mood',
      "update t set note = 'x'",
      'm',
      'sad,fine,-',
    ],
    ['alter table t alter name type uuid using gen_random_uuid()', '', 'name', 'Ann Lee,Bo Li,Cy Wu'],
    ['alter table t alter id type smallint', 'insert into t (cents) values (1)', 'cents', '150,99,7,1'],
    [EUROS, "update t set note = 'x'; delete from t where id = 2", 'cents', '150,7'],
    [
      'alter table t add n bigint; update t set n = cents where n is null; alter table t drop cents',
      'update t set n = 1 where id = 1; insert into t (n) values (4)',
      'cents',
      '1,99,7,4',
    ],
    [`${EXPAND} --- ${CONTRACT}`, "update t set note = 'x'", 'cents', '150,99,7'],
    [
      'alter table t add n int; update t set n = cents; alter table t rename cents to old; alter table t rename n to cents',
      'update t set cents = 1 where id = 1',
      'cents',
      '1,99,7',
    ],
    [FIRST_LAST, "update t set note = 'x'; insert into t default values", 'name', 'Ann Lee,Bo Li,Cy Wu,-'],
    [LOOKUP, "update t set note = 'x'", 'name', 'Ann Lee,Bo Li,Cy Wu'],
    [SPLIT, "update t set note = 'x'", 'name', 'Ann Lee,Bo Li,Cy Wu'],
    [
      REBUILD,
      'update t set cents = 1 where id = 1; delete from t where id = 2; insert into t (id, cents) values (9, 9)',
      'cents',
      '1,7,9',
    ],
    ['truncate t', 'insert into t (cents) values (4)', 'cents', '150,99,7,4'],
    ['alter table t rename to u; create view t as table u', 'insert into t (cents) values (4)', 'cents', '150,99,7,4'],
    [
      "alter type mood rename to old; create type mood as enum ('sad', 'fine', 'glad'); alter table t alter m type mood using m::text::mood",
      "update t set m = 'fine'",
      'm',
      'fine,fine,fine',
    ],
    [
      'alter table t rename to old; create table t (like old) partition by range (id); alter table t attach partition old default',
      'insert into t (id, cents) values (4, 4)',
      'cents',
      '150,99,7,4',
    ],
  ])('%s', async (migrations, writes, column, expected) => {
    const db = await after(migrations, writes);
    await db.rollBack({ dryRun: true });
    await db.rollBack();
    expect([await db.column(column), (await dump(db.adapter)).schema]).toEqual([expected, db.before.schema]);
  });
});

describe('a rollback and its dry run refuse, with the count', () => {
  it.each([
    [EUROS, 'update t set cents = 2.5 where id < 3', /t.cents: 2 rows with a value that has no equivalent in integer/],
    ['alter table t alter cents type bigint', 'update t set cents = 1e10 where id = 1', /t.cents: 1 row with/],
    [
      'alter table t alter price type numeric(12, 5)',
      'update t set price = 1.00001 where id = 1',
      /t.price: 1 row with/,
    ],
    ['alter table t alter m type text; drop type mood', "update t set m = 'glad'", /t.m: 3 rows with/],
    ["alter type mood add value 'glad'", "update t set m = 'glad' where id = 1", /t.m: 1 row with a label/],
    [FIRST_LAST, "update t set first = 'Di' where id = 1", /t.first: 1 row with a value that name would not reflect/],
    [`${EXPAND} --- ${CONTRACT}`, 'update t set cents = 1 where id = 1', /t.cents: 1 row/],
    [LOOKUP, 'update t set person = 1', /t.person: 2 rows/],
    [SPLIT, 'delete from names where id < 3', /names: 2 rows inserted, updated or deleted since/],
    ['alter table t drop name; alter table t add name text', "update t set name = 'Di' where id = 1", /t.name: 1 row/],
    [REBUILD.replace('from t;', 'from t where id > 1;'), 'insert into t values (9)', /public.t: 1 row inserted/],
    [REBUILD, 'insert into t values (1e10)', /1 row with a value that the old column types cannot hold/],
    [
      'create table t2 as table t; alter table t rename to old; alter table t2 rename to t',
      'update t set cents = 0',
      /public.t: 3 rows/,
    ],
    [
      'truncate t restart identity',
      'insert into t default values',
      /1 row with a key of t_pkey that a kept row has too/,
    ],
    [
      'alter table t drop cents',
      'insert into t default values',
      /1 row without a value for cents/,
      'alter table t alter cents set not null',
    ],
    [
      'drop table child',
      'delete from t where id = 1',
      /child: 2 rows without a row in public.t/,
      'create table child (t_id int references t); insert into child values (1), (1), (2)',
    ],
    [
      'create table p2 partition of p for values in (2)',
      'insert into p values (2)',
      /p2: 1 row/,
      'create table p (k int) partition by list (k)',
    ],
  ])('%s', async (migrations, writes, reason, setUp = '') => {
    const db = await after(migrations, writes, setUp);
    const before = await dump(db.adapter);
    for (const dryRun of [true, false])
      expect(await errorOf(db.rollBack({ dryRun }))).toMatchObject({
        message: expect.stringMatching(reason),
        refusal: true,
      });
    expect(await dump(db.adapter)).toEqual(before);
  });

  it('also for a row that is written after the check', async () => {
    const db = await after(EUROS, '');
    const confirm = () => db.adapter.exec('update t set cents = 2.5 where id = 1');
    expect((await errorOf(db.rollBack({ confirm }))).message).toMatch(/1 row with a value/);
  });
});

describe('with overwrite, the old values come back and the newer ones are kept', () => {
  it.each([
    [EUROS, 'update t set cents = 2.55 where id = 1', '2.55'],
    ["alter table t alter cents type text using cents || 'c'", "update t set cents = 'free' where id = 1", 'free'],
    ['truncate t restart identity', 'insert into t (cents) values (4444)', '4444'],
    [REBUILD, 'insert into t (id, cents) values (1e10, 4444)', '4444'],
  ])('%s', async (migrations, writes, newer) => {
    const db = await after(migrations, writes);
    const [{ kept }] = await db.rollBack({ overwrite: true });
    expect(await dump(db.adapter)).toEqual(db.before);
    const values = [];
    for await (const { cents } of await readArtifactRows(db.adapter, kept[0])) values.push(`${cents}`);
    expect(values).toContain(newer);
  });
});

describe('a sequence gives no number twice', () => {
  it.each([
    ['drop sequence s', '', "select nextval('s')::int", 51],
    ['drop schema app cascade', '', "select nextval('app.s')::int", 8],
    ['drop table queue', '', 'insert into queue default values returning id', 10],
    ['alter table queue alter id drop identity', '', 'insert into queue default values returning id', 10],
    ['truncate queue restart identity', '', 'insert into queue default values returning id', 10],
    [
      'alter table t alter id drop default; drop sequence t_id_seq; alter table t alter id add generated always as identity (start 4)',
      'insert into t default values; insert into t default values; delete from t where id = 5',
      'insert into t default values returning id',
      6,
    ],
  ])('%s', async (migrations, writes, next, expected) => {
    const db = await after(
      migrations,
      writes,
      `create sequence s; create schema app; create sequence app.s;
      create table queue (id int generated always as identity); select setval('s', 50), setval('app.s', 8, false), setval('queue_id_seq', 9)`,
    );
    await db.rollBack();
    expect(await db.value(next)).toBe(expected);
  });
});

describe('what was done by hand stays', () => {
  const BY_HAND =
    'create index hotfix on t (price); alter table t enable row level security; create table saved as table t';

  it('after the migration, on the same table', async () => {
    const db = await after('alter table t add x int, drop name', `${BY_HAND}; alter table t add y int`);
    await db.rollBack();
    const { columns, indexes, rlsEnabled } = (await schemaOf(db.adapter)).tables.find(({ name }) => name === 't')!;
    expect([columns.slice(-2).map(({ name }) => name), indexes.length, rlsEnabled]).toEqual([['y', 'name'], 1, true]);
  });

  it('before a resume', async () => {
    const db = await given(`${SHOP} update t set note = 'same'`);
    const files = db.files('alter table t add x int; create unique index concurrently notes on t (note)');
    await errorOf(applyMigrations(db.adapter, files, { preflight: false }));
    await db.adapter.exec(`${BY_HAND}; update t set note = id`);
    await applyMigrations(db.adapter, files);
    expect((await rollbackMigrations(db.adapter, [idOf(2)]))[0].sql.toSorted()).toEqual([
      'ALTER TABLE public.t DROP COLUMN x',
      'DROP INDEX public.notes',
    ]);
  });
});

it("a rollback obeys the environment's policy", async () => {
  const db = await after('create table n (id int)', 'insert into n values (1)');
  const environment = { maxRisk: 2, requireChangeTicket: true, requireDestructiveApproval: true };
  expect((await errorOf(db.rollBack({ environment }))).message).toMatch(/removes public.n.*\n.*approval.*\n.*ticket/);
  await db.rollBack({ environment, ticket: 'OPS-1', allowDestructive: true });
  expect(await listArtifacts(db.adapter)).toMatchObject([{ table: 'n', rowCount: 1 }]);
  expect(await listCorrections(db.adapter)).toMatchObject([{ action: 'rolled back', ticket: 'OPS-1' }]);
});
