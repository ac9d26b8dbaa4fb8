import { connect } from '@sbtools/postgres';
import { describe, expect, it } from 'vitest';
import { createDatabase, serverUrl } from '../../../postgres/test/server.js';
import { verifyOnShadow } from '../../src/verify/index.js';
import { dump, errorOf, given, idOf, ROWS, schemaOf, T } from '../apply/support.js';

const onServer = () => ({ shadowUrl: serverUrl() });

describe('a shadow', () => {
  it('takes the failure, and the target does not', async () => {
    const db = await given(T, ROWS);
    const before = await dump(db.adapter);
    const pending = ['alter table t drop total', 'select 1;\nalter table t add n int references nowhere'];
    expect(await verifyOnShadow(db.adapter, db.files(...pending), onServer())).toMatchObject({
      ok: false,
      applied: [idOf(3)],
      failure: { line: 2 },
    });
    expect((await errorOf(db.apply(pending, { allowDestructive: true, shadow: onServer() }))).code).toBe(
      'SHADOW_FAILED',
    );
    expect(await dump(db.adapter)).toEqual(before);
  });

  it('starts from what the target has, extensions included, without a server', async () => {
    const db = await given(T);
    await db.adapter.exec('create extension citext; create table by_hand (id int primary key)');
    const report = await verifyOnShadow(
      db.adapter,
      db.files('create table handles (name citext, id int references by_hand)'),
    );
    expect(report).toMatchObject({ ok: true, notes: [] });
  }, 120_000);

  it('reports what is still missing from the desired schema', async () => {
    const [db, goal] = [await given(T), await given(T, 'alter table t add x int, add y int')];
    const options = { ...onServer(), desired: await schemaOf(goal.adapter) };
    expect(await verifyOnShadow(db.adapter, db.files('alter table t add x int'), options)).toMatchObject({
      ok: false,
      diff: [{ objectId: 'public.t.y' }],
    });
    expect((await verifyOnShadow(db.adapter, db.files('alter table t add x int, add y int'), options)).ok).toBe(true);
  });

  it("does not fail a write that needs the target's rows, unless the target lacks them too", async () => {
    const db = await given(T, ROWS);
    const report = await verifyOnShadow(
      db.adapter,
      db.files('create table u (id int references t); insert into u values (1)'),
      onServer(),
    );
    expect(report).toMatchObject({ ok: true, notes: [expect.stringContaining("none of the target's rows")] });
    const orphan = db.files('create table u (id int references t); insert into u values (999)');
    expect((await verifyOnShadow(db.adapter, orphan, onServer())).failure?.sqlState).toBe('23503');
  });

  it('goes on where a half-applied file stands', async () => {
    const db = await given(T);
    const sql =
      'alter table t add x int; insert into t values (1, 1), (2, 1); create unique index concurrently on t (total)';
    await errorOf(db.apply([sql]));
    expect((await verifyOnShadow(db.adapter, db.files(sql), onServer())).ok).toBe(true);
  });

  it('that the caller provides is emptied again, and is never the target or a database in use', async () => {
    const [db, spare, used] = [await given(T), await createDatabase(), await given(T)];
    const verify = (shadowAdapter) =>
      verifyOnShadow(db.adapter, db.files('create view v as select * from t'), { shadowAdapter });
    const empty = await schemaOf(spare.adapter);
    expect([(await verify(spare.adapter)).ok, (await verify(spare.adapter)).ok, await schemaOf(spare.adapter)]).toEqual(
      [true, true, empty],
    );
    const same = await connect(db.url);
    expect((await errorOf(verify(same))).message).toMatch(/is the target itself/);
    await same.close();
    expect((await errorOf(verify(used.adapter))).message).toMatch(/is not empty/);
  });
});
