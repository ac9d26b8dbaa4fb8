import { dollarQuote, quoteLiteral } from '@sbtools/schema';
import { type Change, possibleChanges } from '@sbtools/sql/changes';
import { superuserAction } from '@sbtools/sql/effects';
import type { Adapter } from '../adapter.js';

// A shadow runs as a superuser, which it needs for extensions and for what Supabase's supautils extension delegates.
// So a statement is first tried as a role with the rights of hosted Supabase's `postgres`, and then undone.

const NO_SUPERUSER = 'hosted Supabase runs migrations as postgres, which is no superuser';

/** Hands the services' objects to their own roles, and adds Storage's guard against deleting its rows. */
const SERVICE_OWNERS = `
do $$
declare
  each record;
begin
  for each in
    select 'schema' as kind, nspname::text as name, nspname from pg_catalog.pg_namespace
    union all select 'table', c.oid::regclass::text, nspname from pg_catalog.pg_class c
      join pg_catalog.pg_namespace n on n.oid = relnamespace where relkind in ('r', 'p')
    union all select 'routine', p.oid::regprocedure::text, nspname from pg_catalog.pg_proc p
      join pg_catalog.pg_namespace n on n.oid = pronamespace
    union all select 'type', t.oid::regtype::text, nspname from pg_catalog.pg_type t
      join pg_catalog.pg_namespace n on n.oid = typnamespace where typtype = 'e'
  loop
    continue when each.nspname not in ('auth', 'storage');
    execute format('alter %s %s owner to supabase_%s_admin', each.kind, each.name, each.nspname);
  end loop;
end $$;
grant usage on schema auth, storage to current_user;
grant all on all tables in schema auth, storage to current_user with grant option;
grant all on all sequences in schema auth, storage to current_user;
revoke insert, update, delete, truncate on auth.schema_migrations, storage.migrations from current_user;

create function storage.protect_delete() returns trigger language plpgsql as $$
begin
  if current_setting('storage.allow_delete_query', true) is distinct from 'true' then
    raise insufficient_privilege using message = format('Supabase refuses to delete from storage.%s in SQL', tg_table_name),
      hint = 'Delete through the Storage API.';
  end if;
  return null;
end $$;
create trigger protect_buckets_delete before delete on storage.buckets execute function storage.protect_delete();
create trigger protect_objects_delete before delete on storage.objects execute function storage.protect_delete();
`;

/** The role inherits what the session owns, but not its being a superuser. It is gone again with the subtransaction. */
const attemptSql = (sql: string): string =>
  `do ${dollarQuote(`
declare
  sbt_role text := 'sbt_hosted_' || pg_catalog.pg_backend_pid();
  sbt_owner text;
  sbt_is_ready boolean := false;
begin
  if current_user <> session_user then return; end if;
  execute format('create role %I bypassrls in role %I', sbt_role, session_user);
  for sbt_owner in
    select distinct rolname from pg_catalog.pg_shdepend join pg_catalog.pg_roles r on r.oid = refobjid
    where deptype = 'o' and rolname !~ '^(supabase|pg)_' and rolname <> session_user
      and dbid = (select oid from pg_catalog.pg_database where datname = pg_catalog.current_database())
  loop
    execute format('grant %I to %I', sbt_owner, sbt_role);
  end loop;
  perform pg_catalog.set_config('role', sbt_role, true);
  sbt_is_ready := true;
  execute ${quoteLiteral(sql)};
  raise exception 'undo';
exception when others or assert_failure then
  if sbt_is_ready and sqlstate = '42501' then
    raise insufficient_privilege using message = sqlerrm || ${quoteLiteral(` (${NO_SUPERUSER})`)};
  end if;
end`)}`;

/** Whether the engine alone can tell. It cannot for roles, nor where supautils lends a superuser's rights. */
function isForTheEngine(change: Change): boolean {
  if ('owner' in change && change.owner !== undefined) return false;
  if ('object' in change) {
    const { type } = change.object;
    return (
      !/^(policy|extension|publication|role|database|other)$/.test(type) &&
      !(type === 'trigger' && change.kind === 'drop')
    );
  }
  if (change.kind === 'createFunction' || change.kind === 'alterFunction')
    return (change.settings ?? []).every(({ name }) => name === 'search_path');
  return /^(create(Table|Index|View|Sequence|Schema|Type|Trigger)|alter(Table|Sequence|Domain)|\w+EnumLabel|data|truncate|do)$/.test(
    change.kind,
  );
}

/** Call it once, on a shadow that has only the platform's objects. */
export async function installServiceOwners(shadow: Adapter): Promise<void> {
  await shadow.exec(SERVICE_OWNERS);
}

/** Throws where hosted Supabase would refuse a statement for want of a privilege. It changes nothing. */
export async function tryAsHostedRole(shadow: Adapter, sql: string, changes: readonly Change[]): Promise<void> {
  const action = changes.map(superuserAction).find(Boolean);
  if (action) {
    const message = quoteLiteral(`permission denied to ${action} (${NO_SUPERUSER})`);
    await shadow.exec(`do ${dollarQuote(`begin raise insufficient_privilege using message = ${message}; end`)}`);
  }
  if (!possibleChanges(changes).every(isForTheEngine)) return;
  const isConcurrent = changes.some((change) => 'concurrently' in change && change.concurrently);
  await shadow.exec(attemptSql(isConcurrent ? sql.replace(/\bconcurrently\b/i, '') : sql));
}
