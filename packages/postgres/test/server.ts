import { randomBytes } from 'node:crypto';
import { afterAll } from 'vitest';
import type { Adapter } from '../src/adapter.js';
import { connect, withConnection } from '../src/connection/connect.js';
import { installSupabase } from '../src/supabase/install.js';

/** The test server's maintenance database. */
export function serverUrl() {
  const url = process.env.SBT_TEST_DATABASE_URL;
  if (!url) throw new Error('No test server: run the tests through vitest.config.ts, or set SBT_TEST_DATABASE_URL.');
  return url;
}

/** Its major version, for tests of what only some versions have. */
export const serverVersion = () =>
  withConnection(serverUrl(), {}, async (server) => {
    const [{ version }] = await server.query("select current_setting('server_version_num')::int / 10000 as version");
    return version as number;
  });

/** For databases and roles, which test files running side by side must not share. */
export const uniqueName = (prefix: string) => `sbt_${prefix}_${randomBytes(6).toString('hex')}`;

const made: { name: string; adapter: Adapter }[] = [];

afterAll(async () => {
  if (made.length === 0) return;
  await withConnection(serverUrl(), {}, async (server) => {
    for (const { name, adapter } of made.splice(0)) {
      await adapter.close();
      await server.exec(`drop database if exists ${name} with (force)`);
    }
  });
});

/** A new database and a session on it, both gone after the test file. */
export async function createDatabase({ supabase = false } = {}) {
  const name = uniqueName('test');
  await withConnection(serverUrl(), {}, (server) => server.exec(`create database ${name} template template0`));
  const url = Object.assign(new URL(serverUrl()), { pathname: `/${name}` }).href;
  const adapter = await connect(url);
  made.push({ name, adapter });
  if (supabase) await installSupabase(adapter);
  return { name, url, adapter };
}
