import { connect } from '@sbtools/postgres';
import { describe, expect, it } from 'vitest';
import { createDatabase, uniqueName } from '../../../postgres/test/server.js';
import { ApplyError, applyMigrations, repairHistory } from '../../src/apply/index.js';
import { diffSchemas } from '../../src/diff/index.js';
import { listAppliedMigrations, listMigrationSteps } from '../../src/ledger/index.js';
import { backfillOp, reverseOps } from '../../src/operations/index.js';
import { listArtifacts } from '../../src/recovery/index.js';
import { errorOf, given, history, idOf, ROWS, schemaOf, T, valueIn } from './support.js';

describe('a file', () => {
  it('that fails leaves only a record, at its line and column', async () => {
    const db = await given(T);
    const error = await errorOf(
      db.apply(["insert into t values (1, 1);\nselect '🙂',\n  '🙂', nope from t;\nselect 1"]),
    );
    expect(error).toBeInstanceOf(ApplyError);
    expect(error.message).toBe(`${idOf(2)}.sql:3:9: column "nope" does not exist`);
    expect(await db.value('select count(*)::int from t')).toBe(0);
    expect((await listMigrationSteps(db.adapter, idOf(2))).map(({ outcome }) => outcome)).toEqual([
      'skipped',
      'failed',
      'skipped',
    ]);

    await db.apply(['insert into t values (1, 1)']);
    expect(await listMigrationSteps(db.adapter, idOf(2))).toMatchObject([
      { opKind: 'insert', outcome: 'ok', riskLevel: 1 },
    ]);
    expect(await listMigrationSteps(db.adapter, idOf(2), { allAttempts: true })).toHaveLength(4);
  });

  it('is located inside a DO block, and at its end for a deferred constraint', async () => {
    const db = await given(T, 'create table u (id int references t deferrable initially deferred)');
    expect((await errorOf(db.apply(['\ndo $$\nbegin\n  perform 1 / 0;\nend $$']))).failure.line).toBe(4);
    expect((await errorOf(db.apply(['select 1;\ninsert into u values (5)']))).failure).toMatchObject({
      line: 2,
      sqlState: '23503',
    });
  });

  it('leaves no setting, role, temporary table or prepared statement to the next', async () => {
    const db = await given();
    await db.adapter.exec("set timezone = 'Asia/Tokyo'");
    const leftovers = 'create temp table x (); prepare p as select 1;';
    await db.apply([
      `${leftovers} set search_path = ''; set timezone = 'UTC'; set lock_timeout = 0; set role pg_monitor`,
      `${leftovers} create table seen as select current_user::text as who, current_setting('timezone') as zone, current_setting('lock_timeout') as wait; deallocate all`,
      T,
    ]);
    expect(await db.adapter.query('select * from seen')).toEqual([{ who: 'postgres', zone: 'Asia/Tokyo', wait: '2s' }]);
    expect([await db.value('show lock_timeout'), await db.value('show timezone')]).toEqual(['0', 'Asia/Tokyo']);
    expect(await db.value('select count(*)::int from pg_prepared_statements')).toBe(0);
  });

  it('fires deferred triggers under its own search path', async () => {
    const db = await given(`${T} create table log (id int);
      create function note() returns trigger language plpgsql as 'begin insert into log values (new.id); return null; end';
      create constraint trigger note after insert on t initially deferred for each row execute function note()`);
    await db.apply(['insert into t values (1, 1)']);
    expect(await db.value('select id from log')).toBe(1);
  });

  it('can be empty, or be what pg_dump writes', async () => {
    const db = await given(
      '-- nothing',
      `\\restrict abc\n${T}\ncopy t (id, total) from stdin;\n1\t2\n3\t\\N\n\\.\n\\unrestrict abc\n`,
    );
    expect([await db.value('select count(*)::int from t'), (await listAppliedMigrations(db.adapter)).length]).toEqual([
      2, 2,
    ]);
    expect((await errorOf(db.apply(['select 1;\n\\i other.sql']))).message).toMatch(/:2: \\i is a psql command/);
  });

  it('keeps its own transactions', async () => {
    const db = await given(T);
    const sql = (last: string) => `begin; insert into t values (1, 1); commit;
      begin; insert into t values (2, 2); rollback;
      begin isolation level serializable; insert into t values (3, 3); ${last}; commit;`;
    await errorOf(db.apply([sql('select 1 / 0')]));
    expect(await db.value('select array_agg(id order by id) from t')).toEqual([1]);
    await db.apply([sql('select 1')]);
    expect(await db.value('select array_agg(id order by id) from t')).toEqual([1, 3]);
  });

  it('is not taken out of its own transaction to build an index', async () => {
    const db = await given(T);
    const { failure } = await errorOf(db.apply(['begin;\ncreate index concurrently i on t (total);\nrollback;']));
    expect([failure.line, failure.sqlState, await db.value("select to_regclass('i')")]).toEqual([2, '25001', null]);
  });

  it('is split by the grammar, not by the word atomic', async () => {
    const db = await given(`create table subatomic_parts (n int);
      create function sign_word(n int) returns text language sql begin atomic select case when n < 0 then 'neg;' else 'pos;' end; end;
      select sign_word(1);`);
    expect(await listMigrationSteps(db.adapter, idOf(1))).toHaveLength(3);
  });

  it('commits a new enum label before using it, and only then', async () => {
    const db = await given("create type roast as enum ('light'); create table beans (r roast)");
    await errorOf(db.apply(["alter type roast add value 'dark'; select 1 / 0"]));
    expect(await db.value('select count(*)::int from pg_enum')).toBe(1);
    await db.apply(["alter type roast add value 'dark'; alter table beans alter r set default 'dark'"]);
    expect(await db.value('insert into beans default values returning r')).toBe('dark');
  });

  it('stores no password', async () => {
    const db = await given("select 'postgres://u:hunter2@h/db'");
    await db
      .apply(["select 'postgres://u:hunter2@h/db'::int"], { supabaseHistory: true })
      .catch((error) => expect(error.message).not.toContain('hunter2'));
    expect(await db.value("select count(*)::int from _sbt.migration_steps s where s::text like '%hunter2%'")).toBe(0);
  });
});

describe('the steps of a transaction', () => {
  const calls = (count: number) => "select nextval('calls');\n".repeat(count);

  it.each([0, 1, 70])('never run after one that fails at position %i', async (position) => {
    const db = await given('create sequence calls');
    // Only PostgreSQL 18 takes it, so this server refuses the whole message that it is in.
    const failing = position === 0 ? 'create table x (a int, not null a);' : 'select 1 / 0;';
    for (const earlier of [[], ['select 1']]) {
      const sql = `${calls(position)}${failing}\n${calls(40)}`;
      const { failure, result } = await errorOf(db.apply([...earlier, sql]));
      expect([failure.stepIndex, failure.line, result.applied.length]).toEqual([
        position,
        position + 1,
        earlier.length,
      ]);
      // A sequence is not rolled back, so it counts what ran.
      expect(await db.value("select nextval('calls')::int")).toBe(position + 1);
      await db.adapter.exec('alter sequence calls restart');
    }
  });

  it("do not get the last file's settings back when they are rolled back and run again", async () => {
    const db = await given("create type roast as enum ('light')");
    await db.apply([
      "set timezone = 'Asia/Tokyo'",
      "alter type roast add value 'dark'; create table seen as select 'dark'::roast, current_setting('timezone') as zone",
    ]);
    expect(await db.value('select zone from seen')).toBe(await db.value('show timezone'));
    expect(await db.value('select zone from seen')).not.toBe('Asia/Tokyo');
  });

  it('can choose their isolation level after a file that prepared a statement', async () => {
    const db = await given();
    await db.apply([
      'prepare p as select 1',
      "set transaction isolation level serializable; create table seen as select current_setting('transaction_isolation')",
    ]);
    expect(await db.value('select * from seen')).toBe('serializable');
  });

  it('leave no transaction open when the caller stops between two files', async () => {
    const db = await given();
    const onApplied = () => {
      throw new Error('enough');
    };
    expect((await errorOf(db.apply([T, 'select 1'], { onApplied }))).message).toBe('enough');
    expect((await errorOf(db.adapter.exec('savepoint s'))).code).toBe('25P01');
    expect(await listAppliedMigrations(db.adapter)).toHaveLength(1);
  });
});

describe('a file that commits step by step', () => {
  it('runs concurrent statements alone', async () => {
    const db = await given(`${T} create index concurrently i on t (total); reindex index concurrently i; vacuum t;
      create index concurrently j on t (total); drop index concurrently i`);
    expect((await schemaOf(db.adapter)).tables[0]!.indexes.map(({ name }) => name)).toEqual(['j']);
  });

  it('resumes at a failed index, with its settings, and leaves no invalid one', async () => {
    const db = await given('create schema s; create table s.t (id int, total int)');
    const sql =
      'set search_path = s; insert into t values (1, 5), (2, 5); create unique index concurrently on t (total)';
    expect((await errorOf(db.apply([sql]))).hint).toMatch(/earlier steps are committed/);
    expect(await db.value("select count(*)::int from pg_index where indrelid = 's.t'::regclass")).toBe(0);
    await db.adapter.exec('delete from s.t where id = 2');
    await db.apply([sql]);
    expect(
      await db.adapter.query(
        "select indexrelid::regclass::text as name, indisvalid from pg_index where indrelid = 's.t'::regclass",
      ),
    ).toEqual([{ name: 's.t_total_idx', indisvalid: true }]);
  });

  it.each(['concurrently', ''])('rebuilds an invalid index that someone else left (%s)', async (how) => {
    const db = await given(T, 'insert into t values (1, 5), (2, 5)');
    await db.adapter.exec('create unique index concurrently code on t (total)').catch(() => {});
    await db.adapter.exec('delete from t');
    await db.apply([`create unique index ${how} if not exists code on t (total)`]);
    expect(await db.value("select indisvalid from pg_index where indexrelid = 'code'::regclass")).toBe(true);
  });

  it('does not take an index that was there before for its own', async () => {
    const db = await given(T, 'create index i on t (id)');
    for (const _attempt of [1, 2]) {
      expect((await errorOf(db.apply(['create index concurrently i on t (total)']))).message).toMatch(/already exists/);
    }
  });

  it('takes a fix of the failed step, but not of a committed one', async () => {
    const db = await given(T);
    const sql = (first: number, rest: string) => `-- sbt:stepwise\ninsert into t values (${first}, 1);\n${rest};`;
    await errorOf(db.apply([sql(1, 'select 1 / 0')]));
    expect((await errorOf(db.apply([sql(2, 'select 1')]))).code).toBe('MIGRATION_EDITED');
    await db.apply([sql(1, 'insert into t values (9, 9)').replaceAll('\n', '\r\n')]);
    expect(await db.value('select array_agg(id order by id) from t')).toEqual([1, 9]);
  });

  it('keeps SET LOCAL and LOCK with what follows them', async () => {
    const db = await given(
      T,
      `set local timezone = 'Asia/Tokyo'; lock t; create table z as select current_setting('timezone') as zone; vacuum t`,
    );
    expect(await db.value('select zone from z')).toBe('Asia/Tokyo');
  });

  it('runs a block that commits, and asks after it was interrupted', async () => {
    const db = await given(T);
    const block =
      'do $$ begin insert into t values (1, 1); commit; perform pg_terminate_backend(pg_backend_pid()); end $$';
    const files = db.files(`${block}; insert into t values (2, 2)`);
    expect((await errorOf(applyMigrations(await connect(db.url), files))).code).toBe('CONNECTION_LOST');
    expect((await errorOf(applyMigrations(db.adapter, files))).hint).toContain(`--skip-step ${idOf(2)}`);
    await repairHistory(db.adapter, files, { skipStep: idOf(2) });
    await applyMigrations(db.adapter, files);
    expect(await db.value('select array_agg(id order by id) from t')).toEqual([1, 2]);
  });

  it('backfills in batches and resumes after the last committed one', async () => {
    const db = await given(
      'create table "Odd" (a text, b int, n int, d int, primary key (a, b))',
      `insert into "Odd" select 'k''' || g % 2, g, 0, 1 from generate_series(1, 10) g`,
    );
    await db.adapter.exec('update "Odd" set d = 0 where b = 9');
    const sql = '-- sbt:backfill batch=3\nupdate "Odd" o set n = n + 1 / d where b < 3 or o.b > 3 -- note\nreturning n';
    await errorOf(db.apply([sql]));
    expect(await db.value('select sum(n)::int from "Odd"')).toBe(8);
    await db.adapter.exec('update "Odd" set d = 1');
    await db.apply([sql]);
    expect(await db.value('select array_agg(n order by b) from "Odd"')).toEqual([1, 1, 0, 1, 1, 1, 1, 1, 1, 1]);
  });
});

describe('dropped data', () => {
  it('is kept with the step, or not at all', async () => {
    const db = await given(T, ROWS);
    await errorOf(db.apply(['alter table t drop total; select 1 / 0'], { allowDestructive: true }));
    expect(await listArtifacts(db.adapter)).toEqual([]);
    const { applied } = await db.apply(['alter table t drop total'], { allowDestructive: true });
    expect((await listArtifacts(db.adapter)).map(({ name, rowCount }) => [name, rowCount])).toEqual([
      [applied[0]!.artifacts[0], 20],
    ]);
  });

  it.each([
    ['drop schema s cascade', ['u']],
    ['drop type mood cascade', ['u.m']],
    ['truncate t cascade', ['t', 'u']],
    ['delete from s.u', ['u']],
    ['set search_path = s; alter table u rename to w; drop table w', ['w']],
    ["do $$ begin alter table s.u rename m to n; execute 'alter table s.u drop n'; end $$", ['u.m']],
    ['do $$ begin if (select count(*) from t) = 0 then drop table s.u; end if; end $$', []],
    ['alter table t alter total type smallint', ['t.total']],
    ['alter table t alter total type bigint', []],
  ])('is found in %s', async (sql, kept) => {
    const db = await given(`${T} ${ROWS} create schema s; create type mood as enum ('ok');
      create table s.u (id int primary key references t, m mood); insert into s.u values (1, 'ok')`);
    await db.apply([sql], { allowDestructive: true });
    expect(
      (await listArtifacts(db.adapter)).map(({ table, column }) => [table, column].filter(Boolean).join('.')).sort(),
    ).toEqual(kept);
  });
});

describe('operations', () => {
  it('are one migration, which a retry does not repeat', async () => {
    const [db, goal] = [await given(T, ROWS), await given(T, 'alter table t add twice int; create index on t (twice)')];
    const ops = diffSchemas(await schemaOf(db.adapter), await schemaOf(goal.adapter));
    const fill = backfillOp({ schema: 'public', table: 't', column: 'twice', value: 'id * 2', batchSize: 7 });
    const { applied } = await applyMigrations(db.adapter, [...ops, fill]);
    expect((await applyMigrations(db.adapter, [...ops, fill])).applied).toEqual([]);
    expect((await listMigrationSteps(db.adapter, applied[0]!.id)).map(({ opKind }) => opKind)).toEqual([
      'addColumn',
      'addIndex',
      'backfill',
    ]);
    expect(await db.value('select sum(twice)::int from t')).toBe(420);

    await applyMigrations(db.adapter, reverseOps(ops), { allowDestructive: true });
    expect((await applyMigrations(db.adapter, [...ops, fill])).applied).toHaveLength(1);
    expect((await db.apply([])).applied).toEqual([]);
  });
});

describe('the ledger', () => {
  it('is made by a role that is no superuser, and is closed whatever the default privileges', async () => {
    const { adapter, name, url } = await createDatabase({ supabase: true });
    const role = uniqueName('role');
    await adapter.exec(`create role ${role} login password 'secret'; grant create on schema public to ${role};
      alter default privileges for role ${role} grant all on schemas to anon, public;
      alter default privileges for role ${role} grant all on tables to anon`);
    const session = await connect(Object.assign(new URL(url), { username: role, password: 'secret' }).href);
    try {
      expect((await errorOf(applyMigrations(session, history(T)))).code).toBe('LEDGER_DENIED');
      await adapter.exec(`grant create on database ${name} to ${role}`);
      await applyMigrations(
        session,
        history(T, ROWS, 'create index concurrently on t (total); alter table t drop total'),
      );
      expect(await listArtifacts(session)).toHaveLength(1);
      const open =
        "select has_schema_privilege('anon', '_sbt', 'usage') or has_table_privilege('anon', '_sbt.migrations', 'select')";
      expect(await valueIn(adapter, open)).toBe(false);
    } finally {
      await session.close();
      await adapter.exec(`drop owned by ${role} cascade; drop role ${role}`);
    }
  });

  it('of a newer sbt is left alone', async () => {
    const db = await given(T);
    await db.adapter.exec('insert into _sbt.ledger_version values (99)');
    expect((await errorOf(db.apply([ROWS]))).code).toBe('LEDGER_TOO_NEW');
  });
});
