import type { Adapter } from '@sbtools/postgres';
import { qualifiedName } from '@sbtools/schema';
import { codeOf } from '@sbtools/sdk';
import type { TableName } from '../../ledger/lineage.js';

/** With row security off, a policy that would hide rows gives an error instead of a wrong answer. */
const BEGIN = `begin read only; set local row_security = off; set local lock_timeout = '1s'; set local statement_timeout = '60s'`;

/** Reads the target's rows without changing anything or waiting long. An error of the query is returned. */
export async function look<Result>(
  adapter: Adapter,
  read: () => Promise<Result>,
): Promise<{ found: Result } | { error: unknown }> {
  await adapter.exec(BEGIN);
  const outcome = await read().then(
    (found) => ({ found }),
    (error: unknown) => ({ error }),
  );
  await adapter.exec('rollback');
  return outcome;
}

const UNDEFINED_TABLE = '42P01';

/** A table that cannot be read is taken to have rows. */
export async function hasRows(adapter: Adapter, table: TableName): Promise<boolean> {
  const outcome = await look(adapter, () => adapter.query(`select from ${qualifiedName(table)} limit 1`));
  return 'found' in outcome ? outcome.found.length > 0 : codeOf(outcome.error) !== UNDEFINED_TABLE;
}
