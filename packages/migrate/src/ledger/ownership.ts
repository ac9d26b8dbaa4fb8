import type { Adapter } from '@sbtools/postgres';

// The ledger belongs to the owner of the schema _sbt, so that every member of that role can migrate.

/** A condition: this role has the rights of `role`, and may give it objects. PostgreSQL 16 made those two things. */
export const mayActAs = (
  role: string,
): string => `pg_catalog.pg_has_role(${role}, 'usage') and pg_catalog.pg_has_role(${role},
  case when pg_catalog.current_setting('server_version_num')::int >= 160000 then 'set' else 'member' end)`;

/** A deploy role that is a member of the database's owner makes the schema for that owner. A superuser keeps it. */
export const CREATE_SCHEMA_SQL = `
  do $$
  begin
    execute pg_catalog.format('create schema _sbt authorization %I', coalesce(
      (select pg_catalog.pg_get_userbyid(datdba) from pg_catalog.pg_database
       where datname = pg_catalog.current_database() and not pg_catalog.current_setting('is_superuser')::boolean
         and ${mayActAs('datdba')}),
      current_user));
  end $$`;

/** Hands the tables that this role has made in `_sbt` to the schema's owner. A copy under way is left alone. */
export const SHARE_LEDGER_SQL = `
  do $$
  declare statement text;
  begin
    for statement in
      select pg_catalog.format('alter table _sbt.%I owner to %s', c.relname, n.nspowner::regrole)
      from pg_catalog.pg_namespace n join pg_catalog.pg_class c on c.relnamespace = n.oid
      where n.nspname = '_sbt' and c.relkind in ('r', 'p', 'm') and c.relowner <> n.nspowner
        and not pg_catalog.starts_with(c.relname, '_sbt_tmp_')
        and pg_catalog.pg_has_role(c.relowner, 'usage') and ${mayActAs('n.nspowner')}
    loop
      execute statement;
    end loop;
  end $$`;

const IS_UNSHARED = `
  select from pg_catalog.pg_namespace n join pg_catalog.pg_class c on c.relnamespace = n.oid
  where n.nspname = '_sbt' and c.relname = 'ledger_version' and c.relowner <> n.nspowner`;

/** For a ledger from before it was shared, or whose schema has been given a new owner. Call it outside a transaction. */
export async function shareLedger(adapter: Adapter): Promise<void> {
  if ((await adapter.query(IS_UNSHARED)).length === 0) return;
  // A running pg_dump holds the tables, and the next run tries again.
  await adapter.exec(`set local lock_timeout = 100; ${SHARE_LEDGER_SQL}`).catch(() => {});
}
