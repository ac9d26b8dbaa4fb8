import type { Adapter } from '@sbtools/postgres';
import { qualifiedName } from '@sbtools/schema';
import { codeOf } from '@sbtools/sdk';
import type { TableName } from '../../ledger/lineage.js';
import { retryOnLockFailure } from '../run/lock-retry.js';

/** With row security off, a policy that would hide rows gives an error instead of a wrong answer. */
const BEGIN = `begin read only; set local row_security = off; set local lock_timeout = '1s'; set local statement_timeout = '60s'`;

/** Reads the target's rows without changing anything or waiting long. An error of the query is returned. */
export function readOnlyProbe<Result>(
  adapter: Adapter,
  read: () => Promise<Result>,
  lockRetries = 0,
): Promise<{ found: Result } | { error: unknown }> {
  async function attempt(): Promise<Result> {
    await adapter.exec(BEGIN);
    return read().finally(() => adapter.exec('rollback'));
  }
  return retryOnLockFailure(lockRetries, attempt, () => {}).then(
    (found) => ({ found }),
    (error: unknown) => ({ error }),
  );
}

const UNDEFINED_TABLE = '42P01';

/** A table that cannot be read is taken to have rows. */
export async function hasRows(adapter: Adapter, table: TableName): Promise<boolean> {
  const outcome = await readOnlyProbe(adapter, () => adapter.query(`select from ${qualifiedName(table)} limit 1`));
  return 'found' in outcome ? outcome.found.length > 0 : codeOf(outcome.error) !== UNDEFINED_TABLE;
}
