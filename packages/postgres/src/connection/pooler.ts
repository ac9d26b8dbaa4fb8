import { setTimeout as sleep } from 'node:timers/promises';
import { SbtError } from '@sbtools/sdk';
import type { Adapter } from '../adapter.js';

/** A pool with no backend to spare makes a session wait for ever. */
const PROBE_TIMEOUT_MS = 2000;

interface Backend {
  pid: number;
  port: number | null;
}

async function backendOf(session: Adapter): Promise<Backend | undefined> {
  return (
    await session.query<Backend>('select pg_catalog.pg_backend_pid() as pid, pg_catalog.inet_server_port() as port')
  )[0];
}

async function orTimeout<Result>(work: Promise<Result>): Promise<Result | undefined> {
  const timer = new AbortController();
  try {
    return await Promise.race([work, sleep(PROBE_TIMEOUT_MS, undefined, { signal: timer.signal })]);
  } finally {
    timer.abort();
  }
}

/** With a second session inside a transaction, a transaction pooler gives it the first one's backend, or moves the first. */
async function sharesBackends(adapter: Adapter, first: Backend | undefined): Promise<boolean> {
  // A server that has no connection to spare is no reason to stop.
  const other = await adapter.openSession?.().catch(() => undefined);
  if (!other) return false;
  try {
    const held = await orTimeout(other.exec('begin').then(() => backendOf(other)));
    const isShared = held !== undefined && (held.pid === first?.pid || (await backendOf(adapter))?.pid !== first?.pid);
    if (held) await other.exec('rollback');
    return isShared;
  } catch (error) {
    return error instanceof Error && /statement pooling/.test(error.message);
  } finally {
    await other.close();
  }
}

/** Behind such a pooler the runner's lock and a file's settings would be left on other clients' backends. */
export async function refuseTransactionPooler(adapter: Adapter): Promise<void> {
  const { address } = adapter;
  if (!address) return;
  const refusal = (hint: string): SbtError =>
    new SbtError(
      'TRANSACTION_POOLER',
      `${adapter.label} is a pooler in transaction mode, which cannot hold a session`,
      {
        hint,
        refusal: true,
      },
    );
  if (address.port === 6543 && /\.supabase\.(com?|in|red)$/i.test(address.host)) {
    throw refusal('Use port 5432 of the same host.');
  }
  const backend = await backendOf(adapter);
  if (!(await sharesBackends(adapter, backend))) return;
  const port = backend?.port ? ` (it listens on port ${backend.port})` : '';
  const supabase = address.port === 54329 ? ' The local Supabase publishes it on port 54322.' : '';
  throw refusal(`Connect to the server itself${port}, or to a pooler in session mode.${supabase}`);
}
