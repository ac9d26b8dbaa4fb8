import type { Adapter } from '@sbtools/postgres';
import { TOKEN_LOCK_CLASS } from '../../ledger/lock-keys.js';
import { restrictSql } from '../storage.js';

/** Every temporary object is named `_sbt_tmp_<token>_<number>`. The session that needs them holds the token's lock. */
export const TEMPORARY_PREFIX = '_sbt_tmp_';
/** A function with this at the end of its name holds unfinished work, and is called before it is dropped. */
export const RUN_SUFFIX = '_run';

/** The statements that remove the objects whose names begin with `prefix`, in order. */
const DROPS = `
  select sql from (
    select 1, format(case when proname ~ '${RUN_SUFFIX}$' then 'select %1$s; ' else '' end || 'drop function %1$s cascade', oid::regprocedure)
      from pg_proc where starts_with(proname, prefix) and pronamespace = '_sbt'::regnamespace
    union all select 2, format('alter table %s drop constraint %I', conrelid::regclass, conname) from pg_constraint
      where starts_with(conname, prefix) and coninhcount = 0 and contype <> 'n'
    union all select 3, format('drop %s %s', case when relkind in ('i', 'I') then 'index' else 'table' end, oid::regclass)
      from pg_class where starts_with(relname, prefix) and relkind in ('r', 'i', 'I')
    union all select 4, format('alter table %s drop column %I', attrelid::regclass, attname)
      from pg_attribute join pg_class c on c.oid = attrelid where starts_with(attname, prefix) and attinhcount = 0 and relkind in ('r', 'p')
    union all select 5, format('drop type %s', oid::regtype) from pg_type where starts_with(typname, prefix) and typtype = 'e'
  ) drops (place, sql) order by place limit 1`;

/**
 * Drops a token's objects one transaction at a time, never waiting long for a lock, and its marker function last.
 * With `waits`, it first waits for the session that holds the token to end. It polls, since a session that blocked
 * would hold a snapshot that CREATE INDEX CONCURRENTLY waits for.
 */
export const cleanupSql = (token: number, { waits = false, attempts = 10 } = {}): string => `
  do $$
  declare
    prefix text := '${TEMPORARY_PREFIX}${token}_';
    statement text;
    failures int := 0;
  begin
    while not pg_catalog.pg_try_advisory_xact_lock_shared(${TOKEN_LOCK_CLASS}, ${token}) loop
      ${waits ? 'perform pg_catalog.pg_sleep(0.1); commit;' : 'return;'}
    end loop;
    while failures < ${attempts} and pg_catalog.to_regproc('_sbt.${TEMPORARY_PREFIX}${token}') is not null loop
      set local search_path = ''; set local lock_timeout = 100; set local client_min_messages = warning;
      begin
        statement := (${DROPS});
        execute coalesce(statement, 'drop function _sbt.${TEMPORARY_PREFIX}${token}()');
      exception when others then
        failures := failures + 1;
        perform pg_sleep(least(failures * 0.05, 2));
      end;
      commit;
    end loop;
  end $$`;

const TOKENS = `
  select substring(proname from '\\d+$')::int as token from pg_catalog.pg_proc
  where proname like '${TEMPORARY_PREFIX.replaceAll('_', '\\_')}%' and proname ~ '^${TEMPORARY_PREFIX}\\d+$'`;

/** Earlier releases closed kept tables with row-level security, which makes pg_dump fail for a backup role. */
const SECURED = `
  select oid::pg_catalog.regclass::text as name from pg_catalog.pg_class
  where relname like 'kept\\_%' and relnamespace = pg_catalog.to_regnamespace('_sbt') and relrowsecurity
    and pg_catalog.pg_has_role(relowner, 'usage')`;

/** Removes what a killed sbt left behind. Call it outside a transaction. */
export async function removeLeftovers(adapter: Adapter): Promise<void> {
  for (const { token } of await adapter.query<{ token: number }>(TOKENS)) await adapter.exec(cleanupSql(token));
  for (const { name } of await adapter.query<{ name: string }>(SECURED)) {
    // A running pg_dump holds the table. The next command tries again.
    await adapter
      .exec(`set local lock_timeout = 100; ${restrictSql(name)}; alter table ${name} disable row level security`)
      .catch(() => {});
  }
}
