import { fileURLToPath } from 'node:url';
import { startServer } from './postgres-server.js';

/** Starts one PostgreSQL for the whole run, unless one is named. Every project runs this; the first one starts it. */
export default async function setup() {
  // A developer's own database must never become a test's target.
  for (const name of ['SBT_DATABASE_URL', 'DATABASE_URL', 'SUPABASE_DB_URL']) delete process.env[name];
  // Making the embedded Postgres's first data directory takes seconds, so all test projects share one.
  process.env.SBT_POSTGRES_CACHE ??= fileURLToPath(new URL('../../../node_modules/.cache/sbt', import.meta.url));
  if (process.env.SBT_TEST_DATABASE_URL) return undefined;
  const server = await startServer();
  process.env.SBT_TEST_DATABASE_URL = server.url;
  return server.stop;
}
