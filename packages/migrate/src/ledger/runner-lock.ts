import { setTimeout as sleep } from 'node:timers/promises';
import { type Adapter, refuseTransactionPooler } from '@sbtools/postgres';
import { SbtError } from '@sbtools/sdk';
import { withHistory } from './history.js';
import { LOCK_CLASS, RUNNER_LOCK } from './lock-keys.js';
import { withOtherRunnerLock } from './runner-history/lock.js';

const DEFAULT_WAIT_MS = 30 * 60_000;

const HOLDER = `
  select pid from pg_catalog.pg_locks
  where locktype = 'advisory' and granted and classid = ${LOCK_CLASS} and objid = ${RUNNER_LOCK} and objsubid = 2
    and database = (select oid from pg_catalog.pg_database where datname = pg_catalog.current_database())`;

export interface RunnerLockOptions {
  /** How long to wait for another runner. Half an hour by default. */
  waitMs?: number;
  onNote?(message: string): void;
}

async function call(adapter: Adapter, name: 'pg_try_advisory_lock' | 'pg_advisory_unlock'): Promise<boolean> {
  return (await adapter.query(`select where pg_catalog.${name}(${LOCK_CLASS}, ${RUNNER_LOCK})`)).length > 0;
}

/** It polls: a session that blocked on the lock would deadlock with the holder's CREATE INDEX CONCURRENTLY. */
async function acquire(adapter: Adapter, { waitMs = DEFAULT_WAIT_MS, onNote }: RunnerLockOptions): Promise<void> {
  const deadline = Date.now() + waitMs;
  for (let attempt = 0; !(await call(adapter, 'pg_try_advisory_lock')); attempt++) {
    const isLate = Date.now() >= deadline;
    const [holder] = attempt === 0 || isLate ? await adapter.query<{ pid: number }>(HOLDER) : [];
    if (holder && isLate) {
      throw new SbtError('RUNNER_BUSY', `Another runner (process ${holder.pid}) is migrating ${adapter.label}`, {
        hint: `Run the command again when it has finished. If it hangs, end it: select pg_terminate_backend(${holder.pid});`,
        refusal: true,
      });
    }
    if (holder) onNote?.(`Waiting for another runner (process ${holder.pid}) to finish`);
    await sleep(Math.min(25 * (attempt + 1), 500));
  }
}

const holders = new WeakSet<Adapter>();

/** Runs `work` while no other sbt changes this database. Calls on one session nest. */
export async function withRunnerLock<Result>(
  adapter: Adapter,
  options: RunnerLockOptions,
  work: () => Promise<Result>,
): Promise<Result> {
  if (holders.has(adapter)) return work();
  await refuseTransactionPooler(adapter);
  await acquire(adapter, options);
  holders.add(adapter);
  try {
    // The runner that held the lock may have begun the history.
    return await withHistory(adapter, {}, () =>
      withOtherRunnerLock(adapter, { waitMs: options.waitMs ?? DEFAULT_WAIT_MS, onNote: options.onNote }, work),
    );
  } finally {
    holders.delete(adapter);
    // A lost connection has released it already.
    const wasHeld = await call(adapter, 'pg_advisory_unlock').catch(() => true);
    if (!wasHeld) options.onNote?.("The runner's lock was released early, by a migration or by a connection pooler");
  }
}
