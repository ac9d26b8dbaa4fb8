/** Auth's tables for OAuth, SAML and passkeys, and its own history. */
export const AUTH_PROVIDERS = `
create type auth.code_challenge_method as enum ('s256', 'plain');
create type auth.oauth_client_type as enum ('public', 'confidential');
create type auth.oauth_registration_type as enum ('dynamic', 'manual');
create type auth.oauth_response_type as enum ('code');
create type auth.oauth_authorization_status as enum ('pending', 'approved', 'denied', 'expired');

create table auth.schema_migrations (version varchar(255) primary key);
create table auth.instances (
  id uuid primary key, uuid uuid, raw_base_config text, created_at timestamptz, updated_at timestamptz
);
create table auth.oauth_clients (
  id uuid primary key, client_name text, client_secret_hash text, client_uri text, logo_uri text,
  client_type auth.oauth_client_type not null default 'confidential',
  registration_type auth.oauth_registration_type not null, redirect_uris text not null, grant_types text not null,
  token_endpoint_auth_method text not null,
  created_at timestamptz not null default now(), updated_at timestamptz not null default now(), deleted_at timestamptz
);
create table auth.oauth_authorizations (
  id uuid primary key, authorization_id text not null unique, authorization_code text unique,
  client_id uuid not null references auth.oauth_clients on delete cascade,
  user_id uuid references auth.users on delete cascade, redirect_uri text not null, scope text not null,
  state text, resource text, nonce text, code_challenge text, code_challenge_method auth.code_challenge_method,
  response_type auth.oauth_response_type not null default 'code',
  status auth.oauth_authorization_status not null default 'pending',
  created_at timestamptz not null default now(), expires_at timestamptz not null, approved_at timestamptz
);
create table auth.oauth_consents (
  id uuid primary key, user_id uuid not null references auth.users on delete cascade,
  client_id uuid not null references auth.oauth_clients on delete cascade, scopes text not null,
  granted_at timestamptz not null default now(), revoked_at timestamptz, unique (user_id, client_id)
);
create table auth.oauth_client_states (
  id uuid primary key, provider_type text not null, code_verifier text, created_at timestamptz not null
);
create table auth.custom_oauth_providers (
  id uuid primary key, identifier text not null unique, name text not null, provider_type text not null,
  client_id text not null, client_secret text not null, acceptable_client_ids text[], scopes text[],
  attribute_mapping jsonb, authorization_params jsonb, enabled boolean, pkce_enabled boolean, email_optional boolean,
  skip_nonce_check boolean, issuer text, discovery_url text, cached_discovery jsonb, discovery_cached_at timestamptz,
  authorization_url text, token_url text, userinfo_url text, jwks_uri text, created_at timestamptz, updated_at timestamptz
);
create table auth.saml_relay_states (
  id uuid primary key, sso_provider_id uuid not null references auth.sso_providers on delete cascade,
  request_id text not null, for_email text, redirect_to text, flow_state_id uuid,
  created_at timestamptz, updated_at timestamptz
);
create table auth.webauthn_credentials (
  id uuid primary key, user_id uuid not null references auth.users on delete cascade,
  credential_id bytea not null, public_key bytea not null, attestation_type text, aaguid uuid, sign_count bigint,
  transports jsonb, backup_eligible boolean, backed_up boolean, friendly_name text,
  created_at timestamptz, updated_at timestamptz, last_used_at timestamptz
);
create table auth.webauthn_challenges (
  id uuid primary key, user_id uuid references auth.users on delete cascade, challenge_type text not null,
  session_data jsonb not null, created_at timestamptz not null default now(), expires_at timestamptz not null
);
grant all on all tables in schema auth to supabase_auth_admin;
`;
