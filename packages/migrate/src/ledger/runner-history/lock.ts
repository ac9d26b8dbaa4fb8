import { setTimeout as sleep } from 'node:timers/promises';
import type { Adapter } from '@sbtools/postgres';
import { SbtError } from '@sbtools/sdk';
import { placeOf } from './read.js';

/**
 * Runs `work` while the project's runner cannot migrate, if it has an advisory lock. The lock is taken in shared mode, which
 * keeps that runner out and lets the tenants of a fleet run side by side. It polls, as sbt's own lock does.
 */
export async function withOtherRunnerLock<Result>(
  adapter: Adapter,
  { waitMs, onNote }: { waitMs: number; onNote?(message: string): void },
  work: () => Promise<Result>,
): Promise<Result> {
  const place = await placeOf(adapter);
  if (!place?.table.lockKey) return work();
  const [{ database = '' } = {}] = await adapter.query<{ database: string }>(
    'select pg_catalog.current_database() as database',
  );
  const key = place.table.lockKey({ database, schema: place.schema, name: place.table.name });
  const call = async (name: string): Promise<boolean> =>
    (await adapter.query(`select where pg_catalog.${name}(${key}::bigint)`)).length > 0;

  const deadline = Date.now() + waitMs;
  for (let attempt = 0; !(await call('pg_try_advisory_lock_shared')); attempt++) {
    if (Date.now() >= deadline) {
      throw new SbtError('RUNNER_BUSY', `${place.title} is migrating ${adapter.label}`, {
        hint: `Run the command again when it has finished. Its session holds the advisory lock ${key}.`,
        refusal: true,
      });
    }
    if (attempt === 0) onNote?.(`Waiting for ${place.title} to finish`);
    await sleep(Math.min(25 * (attempt + 1), 500));
  }
  try {
    return await work();
  } finally {
    // A lost connection has released it already.
    await call('pg_advisory_unlock_shared').catch(() => {});
  }
}
