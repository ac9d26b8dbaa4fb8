import { connect, withConnection } from '@sbtools/postgres';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyMigrations } from '../../src/apply/index.js';
import { pauseBefore } from '../../src/apply/run/lock-retry.js';
import { withRunnerLock } from '../../src/ledger/index.js';
import { errorOf, given, T, valueIn } from './support.js';

describe('runners', () => {
  it('take turns, also around a concurrent index', async () => {
    const db = await given(T);
    const files = db.files(
      ...Array(3).fill('insert into t select count(*), 0 from t'),
      'create index concurrently on t (total)',
    );
    const results = await Promise.all(
      [1, 2, 3, 4].map(() => withConnection(db.url, {}, (session) => applyMigrations(session, files))),
    );
    expect(results.map(({ applied }) => applied.length).sort()).toEqual([0, 0, 0, 4]);
    expect(await db.value('select count(*)::int from t')).toBe(3);
  });

  it('give up waiting, and name the holder', async () => {
    const db = await given(T);
    const pid = await db.value('select pg_backend_pid()');
    const waiting = () =>
      withConnection(db.url, {}, (session) => applyMigrations(session, db.files('select 1'), { waitMs: 50 }));
    expect((await withRunnerLock(db.adapter, {}, () => errorOf(waiting()))).message).toContain(`process ${pid}`);
  });
});

describe('a lock that is held', () => {
  async function blocked() {
    const db = await given(T, 'create table u (id int)');
    const blocker = await connect(db.url);
    await blocker.exec('begin; select * from t');
    return { db, blocker, pid: await valueIn(blocker, 'select pg_backend_pid()') };
  }
  const SQL = 'insert into u values (1);\nalter table t add x int';

  it('fails the file after the last retry, naming the process', async () => {
    const { db, blocker, pid } = await blocked();
    const error = await errorOf(db.apply([SQL], { lockTimeoutMs: 400, lockRetries: 1 }));
    await blocker.close();
    expect(error.code).toBe('LOCK_TIMEOUT');
    expect(error.message).toContain(
      `:2: could not get a lock in 2 attempts, blocked by process ${pid} (postgres, idle in transaction`,
    );
  });

  it('is waited out, and the file still runs once', async () => {
    const { db, blocker } = await blocked();
    await db.apply([SQL], { lockTimeoutMs: 50, onNote: () => blocker.close() });
    expect(await db.value('select count(*)::int from u')).toBe(1);
  });

  it('is retried after a pause that is capped', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 5000 }), fc.double({ min: 0, max: 1, noNaN: true }), (retry, random) => {
        const pause = pauseBefore(retry, random);
        return pause >= 125 && pause <= 5000;
      }),
      { seed: 1 },
    );
    expect(pauseBefore(3, 0)).toBeLessThan(pauseBefore(3, 1));
  });
});
