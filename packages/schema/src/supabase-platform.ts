import type { DefaultPrivilege, Grant, Namespace, Role, Routine, SchemaGraph, Table } from './graph/index.js';
import { defaultPrivilegeId, extensionId, objectId, PUBLIC, publicationId, routineId } from './ids.js';
import { schemaGraph } from './ordering.js';

export const SUPABASE_API_ROLES: string[] = ['anon', 'authenticated', 'service_role'];
const TABLE_PRIVILEGES = ['DELETE', 'INSERT', 'REFERENCES', 'SELECT', 'TRIGGER', 'TRUNCATE', 'UPDATE'];

/** The default privileges in `public` that `auto_expose_new_tables = false` takes from the API roles. */
export const AUTO_EXPOSED_PRIVILEGES: readonly [on: DefaultPrivilege['on'], privileges: string[]][] = [
  ['tables', ['SELECT', 'INSERT', 'UPDATE', 'DELETE']],
  ['sequences', ['SELECT', 'USAGE']],
  ['functions', ['EXECUTE']],
];

/** The day from which a project could turn auto-exposure off. */
const OPT_OUT_SINCE = '20260428';

/** Whether a migration ran before auto-exposure was turned off. Without the last version that did, its date decides. */
export function ranWithAutoExposure(path: string, lastVersion: string | undefined): boolean {
  const version = /(?:^|\/)(\d+)[^/]*(?:\/[^/\d][^/]*)?$/.exec(path)?.[1];
  if (version === undefined) return false;
  if (lastVersion !== undefined) return BigInt(version) <= BigInt(lastVersion);
  return /^20\d{6}/.test(version) && version.slice(0, 8) < OPT_OUT_SINCE;
}

const OTHER_ROLES = `authenticator dashboard_user pgbouncer postgres supabase_admin supabase_auth_admin
  supabase_functions_admin supabase_read_only_user supabase_realtime_admin supabase_storage_admin`;

const TIMES = 'created_at timestamptz, updated_at timestamptz';

/** Columns as `name type`; a `!` marks NOT NULL. The services add columns over time, so these are not all. */
const TABLES: Record<string, string> = {
  'auth.users': `instance_id uuid, id uuid!, aud varchar(255), role varchar(255), email varchar(255),
    encrypted_password varchar(255), email_confirmed_at timestamptz, invited_at timestamptz,
    confirmation_token varchar(255), confirmation_sent_at timestamptz, recovery_token varchar(255),
    recovery_sent_at timestamptz, email_change_token_new varchar(255), email_change varchar(255),
    email_change_sent_at timestamptz, last_sign_in_at timestamptz, raw_app_meta_data jsonb, raw_user_meta_data jsonb,
    is_super_admin boolean, ${TIMES}, phone text, phone_confirmed_at timestamptz, phone_change text,
    phone_change_token varchar(255), phone_change_sent_at timestamptz, confirmed_at timestamptz,
    email_change_token_current varchar(255), email_change_confirm_status smallint, banned_until timestamptz,
    reauthentication_token varchar(255), reauthentication_sent_at timestamptz, is_sso_user boolean!,
    deleted_at timestamptz, is_anonymous boolean!`,
  'auth.identities': `provider_id text!, user_id uuid!, identity_data jsonb!, provider text!,
    last_sign_in_at timestamptz, ${TIMES}, email text, id uuid!`,
  'auth.sessions': `id uuid!, user_id uuid!, ${TIMES}, factor_id uuid, not_after timestamptz, user_agent text, ip inet`,
  'auth.refresh_tokens': `id bigint!, token varchar(255), user_id varchar(255), revoked boolean, ${TIMES}, session_id uuid`,
  'auth.mfa_factors': `id uuid!, user_id uuid!, friendly_name text, ${TIMES}, secret text, phone text`,
  'auth.audit_log_entries': 'id uuid!, payload json, created_at timestamptz, ip_address varchar(64)!',
  'auth.oauth_clients': `id uuid!, client_name text, redirect_uris text!, ${TIMES}, deleted_at timestamptz`,
  'auth.oauth_consents': 'id uuid!, user_id uuid!, client_id uuid!, scopes text!, revoked_at timestamptz',
  'auth.sso_providers': `id uuid!, resource_id text, ${TIMES}`,
  'auth.webauthn_credentials': `id uuid!, user_id uuid!, friendly_name text!, ${TIMES}`,
  'storage.buckets': `id text!, name text!, owner uuid, ${TIMES}, public boolean, avif_autodetection boolean,
    file_size_limit bigint, allowed_mime_types text[], owner_id text`,
  'storage.objects': `id uuid!, bucket_id text, name text, owner uuid, ${TIMES}, last_accessed_at timestamptz,
    metadata jsonb, path_tokens text[], version text, owner_id text, user_metadata jsonb`,
  'realtime.messages': `topic text!, extension text!, payload jsonb, event text, private boolean,
    updated_at timestamp!, inserted_at timestamp!, id uuid!`,
};

const FUNCTIONS: [id: string, argument: string | undefined, returns: string, volatility: Routine['volatility']][] = [
  ['auth.uid', undefined, 'uuid', 'stable'],
  ['auth.role', undefined, 'text', 'stable'],
  ['auth.email', undefined, 'text', 'stable'],
  ['auth.jwt', undefined, 'jsonb', 'stable'],
  ['storage.foldername', 'name', 'text[]', 'immutable'],
  ['storage.filename', 'name', 'text', 'immutable'],
  ['storage.extension', 'name', 'text', 'immutable'],
  ['realtime.topic', undefined, 'text', 'stable'],
  ['supabase_functions.http_request', undefined, 'trigger', 'volatile'],
];

const toApi = (privileges: string[]): Grant[] =>
  privileges.length > 0 ? SUPABASE_API_ROLES.map((grantee) => ({ grantee, privileges })) : [];

function placeOf(id: string): { id: string; schema: string; name: string; owner: string } {
  const [schema = '', name = ''] = id.split('.');
  const owner = /^(auth|storage|realtime)$/.test(schema) ? `supabase_${schema}_admin` : 'supabase_admin';
  return { id: objectId(schema, name), schema, name, owner };
}

function table(id: string, columnList: string, allPrivileges: string[]): Table {
  const place = placeOf(id);
  const columns = columnList.split(/,\s+/).map((column) => {
    const [name = '', type = ''] = column.split(' ');
    return { name, type: type.replace('!', ''), nullable: !type.endsWith('!') };
  });
  const privileges = { storage: allPrivileges, realtime: ['INSERT', 'SELECT', 'UPDATE'] }[place.schema] ?? [];
  const key = {
    name: `${place.name}_pkey`,
    type: 'primary_key' as const,
    columns: ['id'],
    definition: 'PRIMARY KEY (id)',
  };
  return {
    ...place,
    kind: 'table',
    grants: toApi(privileges),
    columns,
    constraints: [key],
    indexes: [],
    rlsEnabled: true,
    columnsUnknown: true,
  };
}

function routine([id, argument, returns, volatility]: (typeof FUNCTIONS)[number]): Routine {
  const place = placeOf(id);
  const args = argument ? [{ name: argument, type: 'text', mode: 'in' as const }] : [];
  const grants = [{ grantee: PUBLIC, privileges: ['EXECUTE'] }];
  return {
    ...place,
    id: routineId(place.schema, place.name, args),
    kind: 'function',
    grants,
    args,
    returns,
    language: 'sql',
    security: 'invoker',
    volatility,
    body: '',
  };
}

function role(name: string): Role {
  const inherit = !/^(authenticator|supabase_(auth|functions|realtime|storage)_admin)$/.test(name);
  const isMember = name === 'authenticator' || name === 'postgres';
  return {
    id: name,
    name,
    superuser: name === 'supabase_admin',
    bypassRls: /^(postgres|service_role|supabase_admin|supabase_read_only_user)$/.test(name),
    inherit,
    login: !SUPABASE_API_ROLES.includes(name) && name !== 'dashboard_user',
    memberOf: isMember ? SUPABASE_API_ROLES.map((each) => ({ role: each, inherit })) : [],
  };
}

function schemas(): Namespace[] {
  const usage = toApi(['USAGE']);
  const open = ['auth', 'extensions', 'graphql', 'graphql_public', 'realtime', 'storage', 'supabase_functions'];
  const publicGrants = usage.toSpliced(2, 0, { grantee: PUBLIC, privileges: ['USAGE'] });
  return [
    {
      id: 'public',
      name: 'public',
      owner: 'pg_database_owner',
      grants: publicGrants,
      comment: 'standard public schema',
    },
    ...[...open, 'vault'].map((name) => ({
      id: name,
      name,
      owner: 'supabase_admin',
      grants: open.includes(name) ? usage : [],
    })),
  ];
}

/** What a new Supabase project holds before its first migration. */
export function supabasePlatform(
  settings: { postgresVersion?: number; autoExposeNewTables?: boolean } = {},
): SchemaGraph {
  const { postgresVersion = 17, autoExposeNewTables = true } = settings;
  const onTables = postgresVersion >= 17 ? [...TABLE_PRIVILEGES, 'MAINTAIN'].sort() : TABLE_PRIVILEGES;
  const defaults = (on: DefaultPrivilege['on'], all: string[]): DefaultPrivilege[] => {
    const exposing = AUTO_EXPOSED_PRIVILEGES.find(([each]) => each === on)?.[1] ?? [];
    const key = { role: 'postgres', schema: 'public', on };
    const grants = toApi(autoExposeNewTables ? all : all.filter((privilege) => !exposing.includes(privilege)));
    return grants.length > 0 ? [{ id: defaultPrivilegeId(key), ...key, grants }] : [];
  };
  const name = 'supabase_realtime';
  return schemaGraph({
    postgresVersion,
    migrationRole: 'postgres',
    schemas: schemas(),
    extensions: ['pgcrypto', 'uuid-ossp'].map((each) => ({ id: extensionId(each), name: each, schema: 'extensions' })),
    tables: Object.entries(TABLES).map(([id, columns]) => table(id, columns, onTables)),
    functions: FUNCTIONS.map(routine),
    roles: [...SUPABASE_API_ROLES, ...OTHER_ROLES.split(/\s+/)].map(role),
    publications: [
      {
        id: publicationId(name),
        name,
        owner: 'postgres',
        allTables: false,
        schemas: [],
        tables: [],
        publish: ['delete', 'insert', 'truncate', 'update'],
      },
    ],
    defaultPrivileges: [
      ...defaults('tables', onTables),
      ...defaults('sequences', ['SELECT', 'UPDATE', 'USAGE']),
      ...defaults('functions', ['EXECUTE']),
    ],
  });
}
