import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { withConnection } from '@sbtools/postgres';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratch } from '../../../sdk/test/scratch.js';
import { applyMigrations } from '../../src/apply/index.js';
import { errorOf, given, history, T } from './support.js';

const PGBOUNCER = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin']
  .map((folder) => join(folder, 'pgbouncer'))
  .find(existsSync);
const isSkipped = !PGBOUNCER && !process.env.CI;
if (isSkipped) console.warn('pgbouncer is not installed, so the pooler tests are skipped.');

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Gives the URL of a pooler in front of a database. */
async function pool(url: string, settings: string) {
  const { hostname, port: serverPort, username, password, pathname } = new URL(url);
  const port = await freePort();
  const folder = scratch({
    'pgbouncer.ini': `[databases]
pooled = host=${hostname} port=${serverPort} dbname=${pathname.slice(1)} user=${username}${password && ` password=${password}`}
[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = any\n${settings}\n`,
  });
  chmodSync(folder, 0o755);
  const user = process.getuid?.() === 0 ? ['--user', 'nobody'] : [];
  const child = spawn(PGBOUNCER ?? 'pgbouncer', [...user, join(folder, 'pgbouncer.ini')]);
  onTestFinished(() => void child.kill('SIGKILL'));
  await new Promise((resolve, reject) => {
    child.stderr.on('data', (chunk) => /process up/.test(chunk) && resolve(undefined));
    child.on('error', reject).on('exit', () => reject(new Error('pgbouncer ended')));
  });
  return `postgresql://${username}@127.0.0.1:${port}/pooled`;
}

describe.skipIf(isSkipped)('a pooler', () => {
  it.each([
    'pool_mode = transaction',
    'pool_mode = transaction\ndefault_pool_size = 1',
    'pool_mode = transaction\nserver_round_robin = 1\nmin_pool_size = 4',
    'pool_mode = statement',
  ])('is refused with %j', async (settings) => {
    const db = await given();
    const error = await withConnection(await pool(db.url, settings), {}, (session) =>
      errorOf(applyMigrations(session, history(T))),
    );
    expect([error.code, error.refusal]).toEqual(['TRANSACTION_POOLER', true]);
    expect(error.hint).toContain(`port ${await db.value('select inet_server_port()')}`);
    expect(await db.value("select to_regnamespace('_sbt')")).toBeNull();
  });

  it.each(['', 'default_pool_size = 1'])('in session mode is used (%s)', async (size) => {
    const db = await given();
    await withConnection(await pool(db.url, `pool_mode = session\n${size}`), {}, (session) =>
      applyMigrations(session, history(T)),
    );
    expect(await db.value("select to_regclass('t')::text")).toBe('t');
  });
});

it("refuses Supabase's transaction port by its address", async () => {
  const { adapter } = await given();
  const address = { ...adapter.address!, host: 'aws-0-eu-west-1.pooler.supabase.com', port: 6543 };
  expect((await errorOf(applyMigrations({ ...adapter, address }, history(T)))).hint).toContain('port 5432');
});
