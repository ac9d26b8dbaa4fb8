import { setTimeout as sleep } from 'node:timers/promises';
import { type Adapter, refuseTransactionPooler } from '@sbtools/postgres';
import { SbtError } from '@sbtools/sdk';
import { currentProject, withHistory } from './history.js';
import { LOCK_CLASS, RUNNER_LOCK, SCHEMA_LOCK_CLASS, SHARED_OBJECTS_LOCK } from './lock-keys.js';
import { withOtherRunnerLock } from './runner-history/lock.js';
import type { ProjectIdentity } from './stored-histories.js';

const DEFAULT_WAIT_MS = 30 * 60_000;

export interface RunnerLockOptions {
  /** How long to wait for another runner. Half an hour by default. */
  waitMs?: number;
  onNote?(message: string): void;
}

/** An advisory lock, with its second key as SQL. */
interface Lock {
  lockClass: number;
  key: string;
  isShared?: boolean;
}

const DATABASE_LOCK: Lock = { lockClass: LOCK_CLASS, key: `${RUNNER_LOCK}` };

async function call(
  adapter: Adapter,
  name: 'pg_try_advisory_lock' | 'pg_advisory_unlock',
  lock: Lock,
): Promise<boolean> {
  const sql = `select where pg_catalog.${name}${lock.isShared ? '_shared' : ''}(${lock.lockClass}, ${lock.key})`;
  return (await adapter.query(sql)).length > 0;
}

const holderSql = ({ lockClass, key }: Lock): string => `
  select pid from pg_catalog.pg_locks
  where locktype = 'advisory' and granted and classid = ${lockClass} and objid = (${key})::oid and objsubid = 2
    and database = (select oid from pg_catalog.pg_database where datname = pg_catalog.current_database())`;

/** It polls: a session that blocked on the lock would deadlock with the holder's CREATE INDEX CONCURRENTLY. */
async function acquire(
  adapter: Adapter,
  lock: Lock,
  { waitMs = DEFAULT_WAIT_MS, onNote }: RunnerLockOptions,
): Promise<void> {
  const deadline = Date.now() + waitMs;
  for (let attempt = 0; !(await call(adapter, 'pg_try_advisory_lock', lock)); attempt++) {
    const isLate = Date.now() >= deadline;
    const [holder] = attempt === 0 || isLate ? await adapter.query<{ pid: number }>(holderSql(lock)) : [];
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

/** Gives whether it was still held. A lost connection has released it already. */
const release = (adapter: Adapter, lock: Lock): Promise<boolean> =>
  call(adapter, 'pg_advisory_unlock', lock).catch(() => true);

/** A tenant of a fleet shares the database with the other tenants, and with no other runner. */
function locksFor({ tenantOid }: ProjectIdentity): Lock[] {
  if (tenantOid === undefined) return [DATABASE_LOCK];
  // A key is a signed integer, and an oid is not.
  return [
    { ...DATABASE_LOCK, isShared: true },
    { lockClass: SCHEMA_LOCK_CLASS, key: `${tenantOid}::oid::int` },
  ];
}

const holders = new WeakSet<Adapter>();

/** Runs `work` while no other sbt changes this database, or this schema of a fleet. Calls on one session nest. */
export async function withRunnerLock<Result>(
  adapter: Adapter,
  options: RunnerLockOptions,
  work: () => Promise<Result>,
): Promise<Result> {
  if (holders.has(adapter)) return work();
  const project = currentProject(adapter);
  // A fleet has asked once for all the tenants of a database.
  if (project.tenantSchema === undefined) await refuseTransactionPooler(adapter);
  const held: Lock[] = [];
  try {
    for (const lock of locksFor(project)) {
      await acquire(adapter, lock, options);
      held.unshift(lock);
    }
    holders.add(adapter);
    // The runner that held the lock may have begun the history.
    return await withHistory(adapter, {}, () =>
      withOtherRunnerLock(adapter, { waitMs: options.waitMs ?? DEFAULT_WAIT_MS, onNote: options.onNote }, work),
    );
  } finally {
    holders.delete(adapter);
    let wasHeld = true;
    for (const lock of held) wasHeld = (await release(adapter, lock)) && wasHeld;
    if (!wasHeld) options.onNote?.("The runner's lock was released early, by a migration or by a connection pooler");
  }
}

/** PostgreSQL fails one of two sessions that create or replace the same object at once. Gives the function that unlocks. */
export async function lockSharedObjects(adapter: Adapter): Promise<() => Promise<unknown>> {
  const lock: Lock = { lockClass: LOCK_CLASS, key: `${SHARED_OBJECTS_LOCK}` };
  await acquire(adapter, lock, {});
  return () => release(adapter, lock);
}
