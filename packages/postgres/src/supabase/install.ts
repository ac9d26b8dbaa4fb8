import type { Adapter } from '../adapter.js';
import { AUTH } from './auth.js';
import { ROLES } from './roles.js';
import { GRAPHQL, REALTIME, VAULT, WEBHOOKS } from './services.js';
import { STORAGE } from './storage.js';

export const SUPABASE_SEARCH_PATH = '"$user", public, extensions';

const API_ROLES = 'anon, authenticated, service_role';

const BASE = `
create schema extensions;
create extension pgcrypto schema extensions;
create extension "uuid-ossp" schema extensions;
grant usage on schema public, extensions to postgres, ${API_ROLES};
alter default privileges in schema public grant all on tables to postgres, ${API_ROLES};
alter default privileges in schema public grant all on sequences to postgres, ${API_ROLES};
alter default privileges in schema public grant all on functions to postgres, ${API_ROLES};

set search_path = ${SUPABASE_SEARCH_PATH};
do $$ begin
  execute format('alter database %I set search_path = ${SUPABASE_SEARCH_PATH}', current_database());
end $$;
`;

/** What the Supabase CLI does for `auto_expose_new_tables = false`. */
export const STOP_EXPOSING_NEW_OBJECTS = `
alter default privileges in schema public revoke select, insert, update, delete on tables from ${API_ROLES};
alter default privileges in schema public revoke usage, select on sequences from ${API_ROLES};
alter default privileges in schema public revoke execute on functions from ${API_ROLES};
`;

const SUPABASE_OBJECTS = [BASE, AUTH, STORAGE, REALTIME, WEBHOOKS, GRAPHQL, 'create schema vault;', VAULT].join('\n');

/** Gives an empty database the roles, schemas and default privileges of a new Supabase project. Shapes only. */
export async function installSupabase(adapter: Adapter): Promise<void> {
  await adapter.exec(ROLES);
  await adapter.exec(SUPABASE_OBJECTS);
}
