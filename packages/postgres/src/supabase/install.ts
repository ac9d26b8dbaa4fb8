import { AUTO_EXPOSED_PRIVILEGES } from '@sbtools/schema/supabase-platform';
import type { Adapter } from '../adapter.js';
import { AUTH } from './auth.js';
import { AUTH_PROVIDERS } from './auth-providers.js';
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

/** Turns on or off the default privileges that `auto_expose_new_tables` stands for, as the Supabase CLI does. */
export const autoExposureSql = (isOn: boolean): string =>
  AUTO_EXPOSED_PRIVILEGES.map(([on, privileges]) => {
    const what = `${privileges.join(', ')} on ${on}`;
    return `alter default privileges in schema public ${isOn ? `grant ${what} to` : `revoke ${what} from`} ${API_ROLES};`;
  }).join('\n');

const SUPABASE_OBJECTS = [
  BASE,
  AUTH,
  AUTH_PROVIDERS,
  STORAGE,
  REALTIME,
  WEBHOOKS,
  GRAPHQL,
  'create schema vault;',
  VAULT,
].join('\n');

/** Gives an empty database the roles, schemas and default privileges of a new Supabase project. Shapes only. */
export async function installSupabase(adapter: Adapter): Promise<void> {
  await adapter.exec(ROLES);
  await adapter.exec(SUPABASE_OBJECTS);
}
