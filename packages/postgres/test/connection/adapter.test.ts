import { describe, expect, test } from 'vitest';
import { type Adapter, connect, postgresFields, withShadow } from '../../src/index.js';
import { createDatabase } from '../server.js';

async function behavesLikeASession(adapter: Adapter) {
  await adapter.exec('create table t (a int primary key, b text)');
  expect(await adapter.copyIn('copy t from stdin', '1\té\n2\t\\N\n')).toMatchObject({ rowCount: 2 });
  expect(await adapter.exec('select 1; update t set a = a + 10')).toMatchObject({ rowCount: 2 });

  const values = ['9007199254740993', ['a', 'b"'], { n: [1] }, new Date(0), Buffer.from([0, 255]), null];
  const [row] = await adapter.query(
    'select $1::int8 a, $2::text[] b, $3::jsonb c, $4::timestamptz d, $5::bytea e, $6::int f',
    values,
  );
  expect(Object.values(row)).toEqual(values);

  const batches = [];
  for await (const rows of adapter.stream('select generate_series(1, $1::int) as n', [5], 2)) batches.push(rows.length);
  expect(batches).toEqual([2, 2, 1]);

  const notices: string[] = [];
  const stop = adapter.onNotice((message) => notices.push(message));
  await adapter.exec(`do $$ begin raise notice 'hello'; end $$`);
  stop();
  expect(notices).toEqual(['hello']);

  await expect(adapter.query('select 1; drop table t')).rejects.toThrow(/multiple commands/);
  await expect(adapter.copyIn('copy t from stdin', 'x\ty\n')).rejects.toThrow(/invalid input/);
  expect(postgresFields(await adapter.exec('select nope').catch((error) => error))).toMatchObject({
    code: '42703',
    position: 8,
  });
  expect(await adapter.query('select b from t order by a')).toEqual([{ b: 'é' }, { b: null }]);
}

describe('a server', () => {
  test('runs statements, copies, streams and reports errors', async () => {
    await behavesLikeASession((await createDatabase()).adapter);
  });

  test('refuses writes in a read-only session', async () => {
    const adapter = await connect((await createDatabase()).url, { readOnly: true });
    await expect(adapter.exec('create table t ()')).rejects.toThrow(/read-only/);
    await adapter.close();
  });

  test('a connection that is cut fails the next statement, not the process', async () => {
    const { adapter, url } = await createDatabase();
    const other = await connect(url);
    const [{ pid }] = await other.query('select pg_backend_pid() as pid');
    await adapter.query('select pg_terminate_backend($1, 5000)', [pid]);
    await expect(other.exec('select 1')).rejects.toThrow();
    await other.close();
  });
});

test('the embedded Postgres behaves the same, outlasts many errors, and reports its own crash', () =>
  withShadow({}, { profile: 'postgres' }, async (shadow) => {
    await behavesLikeASession(shadow);
    const codes = new Set();
    for (let count = 0; count < 9000; count++)
      await shadow.exec('select 1 / 0').catch((error) => codes.add(error.code));
    expect([...codes]).toEqual(['22012']);

    await shadow.exec('create function again() returns int language plpgsql as $$ begin return again(); end $$');
    await expect(shadow.exec('select again()')).rejects.toMatchObject({ code: 'EMBEDDED_CRASHED' });
  }));
