/** Roles belong to the server, so those that exist are left as they are, and another session may be making them too. */
export const ROLES = `
do $$
declare
  wanted record;
begin
  for wanted in
    select * from (values
      ('postgres', 'bypassrls'), ('anon', ''), ('authenticated', ''), ('service_role', 'bypassrls'),
      ('authenticator', 'noinherit in role anon, authenticated, service_role'), ('supabase_admin', 'bypassrls'), ('supabase_auth_admin', 'noinherit'),
      ('supabase_storage_admin', 'noinherit'), ('supabase_functions_admin', 'noinherit'),
      ('supabase_realtime_admin', 'noinherit'), ('supabase_replication_admin', ''), ('supabase_etl_admin', ''),
      ('supabase_read_only_user', 'bypassrls'), ('dashboard_user', ''), ('pgbouncer', ''),
      ('pgsodium_keyiduser', ''), ('pgsodium_keyholder', ''), ('pgsodium_keymaker', '')
    ) as roles (name, options)
    where to_regrole(name) is null
  loop
    begin
      execute format('create role %I nologin %s', wanted.name, wanted.options);
    exception when duplicate_object or unique_violation then null;
    end;
  end loop;
end $$;
`;
