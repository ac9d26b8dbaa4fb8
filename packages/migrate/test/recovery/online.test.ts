import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect, withConnection } from '@sbtools/postgres';
import { afterAll, describe, expect, it } from 'vitest';
import { startServer } from '../../../postgres/test/postgres-server.js';
import { applyMigrations, planMigrations, rollbackMigrations } from '../../src/apply/index.js';
import { listArtifacts, purgeArtifact, readArtifactRows, restoreArtifact } from '../../src/recovery/index.js';
import { dump, errorOf, history, idOf, ROWS, T, valueIn } from '../apply/support.js';
import { DESTRUCTIVE, given } from './support.js';

const ONLINE = { onlineAboveBytes: 0 };

/** Runs `sql` on a second session, just before the first statement that matches. */
function interrupted(db, pattern: RegExp, sql: string) {
  let isDue = true;
  return {
    ...db.adapter,
    async exec(statement: string) {
      if (isDue && pattern.test(statement)) {
        isDue = false;
        await withConnection(db.url, {}, (other) => other.exec(sql));
      }
      return db.adapter.exec(statement);
    },
  };
}

async function keptRows(adapter, name: string) {
  const rows = [];
  for await (const row of await readArtifactRows(adapter, name)) rows.push(Object.values(row).join(':'));
  return rows.sort().join(' ');
}

const until = async (check: () => Promise<unknown>) => {
  for (let wait = 0; !(await check()); wait++) await sleep(wait < 1200 ? 50 : expect.fail('it never happened'));
};

describe('a copy has the writes made meanwhile', () => {
  const KEYLESS = "create table t (a int, b text); insert into t values (1, 'x'), (1, 'x'), (2, null), (3, 'z')";
  const PARTITIONED = `create table t (a int primary key, b text) partition by range (a);
    create table low partition of t for values from (0) to (3); create table rest partition of t default; insert into t values (1, 'x'), (2, 'y')`;
  const [DURING, AFTER] = [/^insert into _sbt._sbt_tmp/, /^lock table/];

  it.each([
    [
      'in a table with no key',
      KEYLESS,
      DURING,
      "delete from t where ctid = '(0,1)'; update t set b = 'y' where a = 2; insert into t values (3, 'z')",
      '1:x 2:y 3:z 3:z',
    ],
    ['before its snapshot', KEYLESS, /^begin isolation level repeatable/, 'delete from t where a < 3', '3:z'],
    ['that move a row to another partition', PARTITIONED, AFTER, 'update t set a = 7 where a = 1', '2:y 7:x'],
    [
      'by a session that acts as a replica',
      PARTITIONED,
      AFTER,
      "set session_replication_role = replica; update t set b = 'r'",
      '1:r 2:r',
    ],
    ['by TRUNCATE', KEYLESS, AFTER, "truncate t; insert into t values (9, 'n')", '9:n'],
    [
      'while triggers were disabled',
      KEYLESS,
      AFTER,
      'alter table t disable trigger all; delete from t where a < 3; alter table t enable trigger all',
      '3:z',
    ],
  ])('%s', async (_name, setUp, moment, writes, expected) => {
    const db = await given(setUp);
    await applyMigrations(interrupted(db, moment, writes), db.files('drop table t'), { ...DESTRUCTIVE, ...ONLINE });
    expect([await keptRows(db.adapter, 't_softdrop'), (await listArtifacts(db.adapter))[0].rowCount]).toEqual([
      expected,
      expected.split(' ').length,
    ]);
  });

  it.each([
    ["update t set b = 'own' where a = 1; alter table t drop b", '1:own 2:y'],
    ["alter table t rename b to c; update t set c = 'own' where a = 1; alter table t drop c", '1:own 2:y'],
  ])('by the migration: %s', async (sql, expected) => {
    const db = await given(PARTITIONED);
    const { applied } = await db.apply([sql], ONLINE);
    expect(await keptRows(db.adapter, applied[0].artifacts[0])).toBe(expected);
  });
});

it('several columns are copied once, and purging one leaves none of its values', async () => {
  const db = await given(
    "create table t (id int primary key, a text, b text); insert into t values (1, 'secret', 'b')",
  );
  await db.apply(['alter table t drop a, drop b'], ONLINE);
  const stored =
    "select string_agg(query_to_xml('table ' || oid::regclass, true, true, '')::text, '|') from pg_class where relname like 'kept%'";
  expect((await db.value(stored)).split('|')).toEqual([expect.stringContaining('secret')]);
  await purgeArtifact(db.adapter, 't_a_softdrop');
  expect([await db.value(stored), await keptRows(db.adapter, 't_b_softdrop')]).toEqual([
    expect.not.stringContaining('secret'),
    '1:b',
  ]);
});

describe('a column comes back in batches', () => {
  const SHOP = `create type mood as enum ('sad', 'fine'); create table p (id int primary key); insert into p values (1);
    create table t (id int primary key, "M d" mood not null default 'fine', p_id int references p, code text unique check (code <> ''), token uuid default gen_random_uuid());
    create index on t (lower(code)); create index on t (id, "M d") where "M d" <> 'sad'; create view v as select code from t;
    create function refuse() returns trigger language plpgsql as $$begin raise 'fired'; end$$;
    create trigger refuse before update on t for each row execute function refuse();
    insert into t select g, 'sad', 1, g from generate_series(1, 500) g`;
  const DROP = 'alter table t drop "M d", drop p_id, drop code cascade, drop token; drop type mood';
  /** Work on every row under a lock that stops writes. */
  const BLOCKING = /^(CREATE (UNIQUE )?INDEX|ALTER TABLE public.t ADD|update only public.t live set "?[a-zM])/;

  it.each([
    ['in a rollback', (adapter) => rollbackMigrations(adapter, [idOf(2)], ONLINE)],
    [
      'in a restore',
      async (adapter) => {
        for (const { name } of await listArtifacts(adapter))
          expect(await restoreArtifact(adapter, name, ONLINE)).toMatchObject({ rows: 500, notRestored: [] });
      },
    ],
  ])('%s, with its indexes and constraints', async (_name, bringBack) => {
    const db = await given(SHOP);
    const before = await dump(db.adapter);
    await db.apply([DROP]);
    await db.adapter.exec('insert into t values (501)');
    const blocking = [];
    await bringBack({
      ...db.adapter,
      exec(sql) {
        if (BLOCKING.test(sql.replace(/;.*/s, ''))) blocking.push(sql);
        return db.adapter.exec(sql);
      },
    });
    expect(await db.value(`delete from t where id = 501 returning concat("M d", ' ', token is not null)`)).toBe(
      'fine t',
    );
    expect([await dump(db.adapter), blocking]).toEqual([before, []]);
  });

  it('or under the lock, if old rows break a NOT VALID check', async () => {
    const db = await given(`${T} ${ROWS} alter table t add check (id < 0) not valid`);
    const before = await dump(db.adapter);
    await db.apply(['alter table t drop total']);
    await rollbackMigrations(db.adapter, [idOf(2)], ONLINE);
    expect(await dump(db.adapter)).toEqual(before);
  });

  it('or not at all, if a row written meanwhile breaks a constraint', async () => {
    const db = await given(`${T} ${ROWS} alter table t alter total set not null`);
    await db.apply(['alter table t drop total']);
    const { schema } = await dump(db.adapter);
    const error = await errorOf(
      rollbackMigrations(interrupted(db, /with batch/, 'insert into t values (99)'), [idOf(2)], ONLINE),
    );
    expect([error.refusal, (await dump(db.adapter)).schema]).toEqual([true, schema]);
  });
});

it('a table comes back with its views, publications and valid foreign keys', async () => {
  const db = await given(`${T} ${ROWS} create table child (t_id int references t); insert into child values (1);
    create view v as table t; create view w as table v; create publication feed for table t where (total > 1)`);
  const before = await dump(db.adapter);
  await db.apply(['drop table t cascade'], ONLINE);
  await rollbackMigrations(db.adapter, [idOf(2)], ONLINE);
  expect(await dump(db.adapter)).toEqual(before);
  await db.apply(['drop table t cascade'], ONLINE);
  await restoreArtifact(db.adapter, 't_softdrop_2', ONLINE);
  expect(await dump(db.adapter)).toEqual(before);
});

it('a foreign key is validated although the rollback is killed after its commit', async () => {
  const db = await given(`${T} ${ROWS} create table child (t_id int references t); insert into child values (1)`);
  await db.apply(['drop table child', 'alter table t add x int']);
  const session = await connect(db.url);
  const kill = `select pg_terminate_backend(${await valueIn(session, 'select pg_backend_pid()')}, 5000)`;
  await rollbackMigrations(
    interrupted({ ...db, adapter: session }, /^ALTER TABLE public.child VALIDATE/, kill),
    [idOf(2), idOf(3)],
    ONLINE,
  );
  await session.close();
  await until(() => db.value("select convalidated from pg_constraint where conname = 'child_t_id_fkey'"));
});

it('a restore does not hand kept rows to a newer parent', async () => {
  const db = await given(`create table p (id serial primary key, name text); create table c (p_id int references p);
    insert into p (name) values ('old'); insert into c values (1)`);
  await db.apply(['truncate p, c restart identity']);
  await db.adapter.exec("insert into p (name) values ('new')");
  expect((await errorOf(restoreArtifact(db.adapter, 'c_archive'))).message).toMatch(/1 row would come to belong/);
});

it('the plan names each copy, and with keepData: never there is none', async () => {
  const db = await given(T + ROWS);
  const copiesWith = async (options) =>
    (await planMigrations(db.adapter, db.files('alter table t drop total'), options)).migrations[0].steps[0].copies;
  expect([await copiesWith({}), await copiesWith({ keepData: 'never' })]).toEqual([
    [{ objectId: 'public.t.total', bytes: 8192, blocksWrites: false }],
    undefined,
  ]);
  await db.apply(['alter table t drop total'], { keepData: 'never' });
  expect(await listArtifacts(db.adapter)).toEqual([]);
});

it.each([0, 2 ** 30])(
  'data that the first release kept still restores (online above %i bytes)',
  async (onlineAboveBytes) => {
    const { adapter, value } = await given();
    await adapter.exec(
      `drop schema if exists _sbt cascade; ${readFileSync(new URL('../ledger/format-1.sql', import.meta.url), 'utf8')}; reset all`,
    );
    const [{ name }] = await listArtifacts(adapter);
    expect(await restoreArtifact(adapter, name, { onlineAboveBytes })).toMatchObject({ rows: 2, notRestored: [] });
    expect(await value("select string_agg(note, ',' order by id) from tenant_a.t")).toBe('one,two');
    expect(await value("select relrowsecurity from pg_class where relname = 'kept_1'")).toBe(false);
  },
);

describe('with a subscriber to all tables', () => {
  const cleanUps = [];
  afterAll(async () => {
    for (const cleanUp of cleanUps.toReversed()) await cleanUp();
  });

  it('kept data is not published, replication goes on through a drop and its rollback, and a copy waits for it', async () => {
    const server = await startServer({ settings: 'wal_level = logical\nwal_retrieve_retry_interval = 100' });
    const publisher = await connect(server.url);
    await publisher.exec('create database subscriber');
    const subscriber = await connect(server.url.replace(/postgres$/, 'subscriber'));
    cleanUps.push(server.stop, publisher.close, subscriber.close);
    for (const side of [publisher, subscriber]) await applyMigrations(side, history(T));
    await publisher.exec('create publication everything for all tables');
    await publisher.exec("select pg_create_logical_replication_slot('feed', 'pgoutput')");
    await subscriber.exec(
      `create subscription feed connection '${server.url}' publication everything with (create_slot = false, copy_data = false)`,
    );
    await publisher.exec(ROWS);
    const published = await publisher.query('table pg_publication_tables');

    const db = { adapter: publisher, url: server.url };
    await applyMigrations(
      interrupted(db, /^lock table/, 'update t set total = 0 where id = 1'),
      history(T, 'alter table t drop total'),
      { ...DESTRUCTIVE, ...ONLINE },
    );
    expect((await publisher.query('table pg_publication_tables')).length).toBe(published.length);
    await publisher.exec('insert into t values (21)');
    for (const { name } of await publisher.query(
      "select oid::regclass::text as name from pg_class where relkind = 'm'",
    ))
      await publisher.exec(`refresh materialized view ${name}`);
    await until(() => valueIn(subscriber, 'select count(*) = 21 from t'));
    await subscriber.exec('update t set total = null');
    await rollbackMigrations(publisher, [idOf(2)], ONLINE);
    await until(() => valueIn(subscriber, 'select sum(total) = 1463 from t'));

    await subscriber.exec('begin; lock table t');
    await publisher.exec('insert into t values (22)');
    const notes = [];
    const onNote = (note) => notes.push(note) && subscriber.exec('rollback');
    await applyMigrations(publisher, history(T, 'drop table t'), {
      ...DESTRUCTIVE,
      ...ONLINE,
      maxReplicaLagMs: 0,
      onNote,
    });
    expect(notes).toEqual([expect.stringMatching(/Copying public.t: paused while the replica feed is/)]);
  });
});
