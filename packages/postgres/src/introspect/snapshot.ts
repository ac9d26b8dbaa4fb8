import { codeOf, messageOf, SbtError } from '@sbtools/sdk';
import type { Adapter } from '../adapter.js';
import { SchemaChanged } from './catalog.js';

/** Everything that changes how definitions are printed, so that two servers print them alike. */
export const PRINT_SETTINGS: Readonly<Record<string, string>> = {
  search_path: '',
  quote_all_identifiers: 'off',
  standard_conforming_strings: 'on',
  datestyle: 'ISO, MDY',
  intervalstyle: 'postgres',
  timezone: 'UTC',
  extra_float_digits: '3',
  bytea_output: 'hex',
  jit: 'off',
  statement_timeout: '0',
  lock_timeout: '20s',
};

/** One statement that makes these settings until the end of the transaction. */
export function setLocalSql(settings: Readonly<Record<string, string>>): string {
  const calls = Object.entries(settings).map(([name, value]) => `pg_catalog.set_config('${name}', '${value}', true)`);
  return `select array[${calls.join(', ')}] is null`;
}

const ATTEMPTS = 3;

/** A local setting outlives its statement only inside a transaction block. */
async function isInTransaction(adapter: Adapter): Promise<boolean> {
  await adapter.query("select pg_catalog.set_config('sbt.in_transaction', 'yes', true)");
  return (
    (await adapter.query("select where pg_catalog.current_setting('sbt.in_transaction', true) = 'yes'")).length > 0
  );
}

const isConcurrentChange = (error: unknown): boolean =>
  error instanceof SchemaChanged || /cache lookup failed|could not open relation/.test(messageOf(error));

/** Runs `read` on one read-only view of the catalog, and leaves the session as it was. */
export async function inSnapshot<Result>(adapter: Adapter, read: () => Promise<Result>): Promise<Result> {
  const [begin, end] = (await isInTransaction(adapter))
    ? ['savepoint sbt_introspect', 'rollback to sbt_introspect; release sbt_introspect']
    : ['begin isolation level repeatable read read only', 'rollback'];
  for (let attempt = 1; ; attempt++) {
    try {
      await adapter.exec(`${begin}; ${setLocalSql(PRINT_SETTINGS)}`);
      const result = await read();
      await adapter.exec(end);
      return result;
    } catch (error) {
      // On a lost connection this fails too, and the first error is the one to report.
      await adapter.exec(end).catch(() => {});
      if (!isConcurrentChange(error) || attempt === ATTEMPTS) throw readError(adapter, error);
    }
  }
}

function readError(adapter: Adapter, error: unknown): SbtError {
  const isBusy = isConcurrentChange(error) || codeOf(error) === '55P03';
  return new SbtError('INTROSPECTION_FAILED', `Cannot read the schema of ${adapter.label}: ${messageOf(error)}`, {
    hint: isBusy
      ? 'Another session is changing the schema. Run the command again when it has finished.'
      : 'Check that the server is PostgreSQL 15 or later and is still up, and that the role may read pg_catalog.',
    cause: error,
  });
}
