import { describe, expect, it } from 'vitest';
import { applyMigrations, repairHistory, rollbackMigrations } from '../../src/apply/index.js';
import { listAppliedMigrations } from '../../src/ledger/index.js';
import { listArtifacts, purgeArtifact } from '../../src/recovery/index.js';
import { dump, errorOf, givenAgain as given, idOf, ROWS, T } from './support.js';

const SHOP = `
  create type mood as enum ('sad', 'fine');
  create table users (id bigint generated always as identity primary key, name text not null unique, m mood not null,
    big bigint, money numeric(30, 10), at timestamptz, bytes bytea, tags text[], doc jsonb, touched int default 0);
  create table orders (id serial primary key, user_id bigint not null references users, total int not null check (total > 0),
    twice int generated always as (total * 2) stored);
  create index on orders (total);
  create function touch() returns trigger language plpgsql as 'begin new.touched = old.touched + 1; return new; end';
  create trigger touch before update on users for each row execute function touch();
  alter table orders enable row level security;
  create policy big on orders using (total > 5);
  create view names as select name from users;
  insert into users (name, m, big, money, at, bytes, tags, doc) values
    ('ann', 'sad', 9223372036854775807, 12345678901234567890.0123456789, '2030-01-01 00:00:00.123456+05', '\\x00ff', '{"a,b",NULL}', '{"n": 1e400}'),
    ('bo', 'fine', null, null, null, null, null, null);
  insert into orders (user_id, total) values (1, 5), (2, 7);`;

describe('a rollback restores schema and rows after', () => {
  it.each([
    'create table n (id int references users); insert into n values (1); alter table users add x int; update users set x = 1 where false',
    'alter table users drop big, drop money, drop at, drop bytes, drop tags, drop doc',
    'alter table users drop name cascade',
    'alter table orders drop total cascade',
    'drop table orders',
    'drop table users cascade',
    'drop schema public cascade; create schema public',
    'drop type mood cascade',
    'truncate users cascade',
    'alter table users alter money type numeric(25, 2), alter at type date',
    'alter table users rename to people; alter table people rename name to nick; alter sequence orders_id_seq rename to numbers',
    "alter type mood rename value 'sad' to 'low'; alter type mood rename to feeling",
    "alter type mood add value 'glad'",
    'create schema s; alter table orders set schema s',
    'alter table users drop big; alter table users add big text',
    'alter table users add text_big text; alter table users drop big; alter table users rename text_big to big',
    'alter table orders rename to old; create table orders (id int); insert into orders select id from old; drop table old',
    'alter table users rename id to key; alter table users rename big to huge; alter table users drop huge',
    'drop view names; drop policy big on orders; drop function touch cascade; create index concurrently on users (at)',
  ])('%s', async (sql) => {
    const db = await given(SHOP);
    const before = await dump(db.adapter);
    await db.apply([sql], { allowDestructive: true });
    await rollbackMigrations(db.adapter, [idOf(2)], { schemaOnly: sql.includes('update users') });
    expect(await dump(db.adapter)).toEqual(before);
    expect(await db.value('insert into orders (user_id, total) values (1, 1) returning id')).toBe(3);
    expect((await db.apply([sql], { allowDestructive: true })).applied).toHaveLength(1);
  });
});

describe('a rollback', () => {
  it('takes several migrations back, and keeps the rows that it removes', async () => {
    const db = await given(T, ROWS);
    const before = await dump(db.adapter);
    await db.apply(['create table n (id int)', 'alter table t rename total to sum', 'alter table t drop sum'], {
      allowDestructive: true,
      supabaseHistory: true,
    });
    await db.adapter.exec('insert into n values (1)');
    const undone = await rollbackMigrations(db.adapter, [idOf(3), idOf(4), idOf(5)]);
    expect(undone.map(({ id, restored, kept }) => [id, restored.length, kept.length])).toEqual([
      [idOf(5), 1, 0],
      [idOf(4), 0, 0],
      [idOf(3), 0, 1],
    ]);
    expect(await dump(db.adapter)).toEqual(before);
    expect(await db.value('select count(*)::int from supabase_migrations.schema_migrations')).toBe(0);
  });

  it('leaves other objects as they are now, and changes nothing in a dry run', async () => {
    const db = await given(T, 'alter table t add x int');
    await db.adapter.exec('create table by_hand ()');
    expect(await rollbackMigrations(db.adapter, [idOf(2)], { dryRun: true })).toMatchObject([
      { sql: ['ALTER TABLE public.t DROP COLUMN x'] },
    ]);
    expect(await listAppliedMigrations(db.adapter)).toHaveLength(2);
    await rollbackMigrations(db.adapter, [idOf(2)]);
    expect(await db.value("select to_regclass('by_hand')::text")).toBe('by_hand');
  });

  it.each([
    ['update t set total = 0', '', /line 1 updates rows of public.t/],
    ['insert into t values (99, 1)', '', /inserts rows into public.t/],
    ['alter table t add x int', 'create index i on t (x)', /public.t.i changed outside the migrations/],
    ['alter table t drop constraint t_pkey', 'insert into t values (1, 1)', /1 row with a duplicate key for t_pkey/],
  ])('refuses %s', async (sql, afterwards, reason) => {
    const db = await given(T, ROWS, sql);
    await db.adapter.exec(afterwards);
    const before = await dump(db.adapter);
    expect(await errorOf(rollbackMigrations(db.adapter, [idOf(3)]))).toMatchObject({
      message: expect.stringMatching(reason),
      refusal: true,
    });
    expect(await dump(db.adapter)).toEqual(before);
  });

  it('refuses what is not the newest, was not run by sbt, or has lost its data', async () => {
    const db = await given(T, ROWS);
    const files = db.files('alter table t drop total', 'select 1');
    await applyMigrations(db.adapter, files, { allowDestructive: true, to: idOf(3) });
    expect((await errorOf(rollbackMigrations(db.adapter, [idOf(2)]))).message).toContain(`${idOf(3)} came after`);
    await purgeArtifact(db.adapter, (await listArtifacts(db.adapter))[0]!.name);
    expect((await errorOf(rollbackMigrations(db.adapter, [idOf(3)]))).message).toMatch(/purged/);
    await repairHistory(db.adapter, files, { applied: [idOf(4)] });
    expect((await errorOf(rollbackMigrations(db.adapter, [idOf(4)]))).message).toMatch(/not run by sbt/);
  });
});
