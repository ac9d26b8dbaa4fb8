import type { Adapter } from '@sbtools/postgres';
import { codeOf, messageOf, SbtError } from '@sbtools/sdk';
import { ARTIFACTS_DDL } from '../recovery/artifacts-ddl.js';

/** Entry n takes the ledger from version n to version n + 1. Released entries never change. */
const UPGRADES: readonly string[] = [
  `create table _sbt.migrations (
     id text primary key,
     position bigint generated always as identity,
     version text,
     name text not null,
     path text,
     checksum text not null,
     source text not null check (source in ('sbt', 'repair')),
     shared boolean not null,
     applied_at timestamptz not null default clock_timestamp(),
     applied_by text not null default session_user,
     elapsed_ms double precision,
     risk_level smallint,
     ticket text,
     sbt_version text not null);
   create table _sbt.migration_steps (
     migration_id text not null,
     id bigint generated always as identity,
     step_index integer not null,
     op_kind text not null,
     risk_level smallint not null,
     line integer,
     sql text not null,
     started_at timestamptz not null,
     elapsed_ms double precision not null,
     outcome text not null check (outcome in ('ok', 'failed', 'skipped')),
     error text,
     undo json,
     superseded boolean not null default false,
     primary key (migration_id, id));
   create table _sbt.progress (
     migration_id text primary key,
     steps_done integer not null,
     steps_hash text not null,
     in_flight json,
     updated_at timestamptz not null default clock_timestamp());
   create table _sbt.schema_snapshots (
     id bigint generated always as identity primary key,
     migration_id text not null,
     phase text not null check (phase in ('before', 'after', 'baseline')),
     recorded_at timestamptz not null default clock_timestamp(),
     changes json not null);
   create table _sbt.corrections (
     id bigint generated always as identity primary key,
     migration_id text not null,
     action text not null,
     made_at timestamptz not null default clock_timestamp(),
     made_by text not null default session_user);
   ${ARTIFACTS_DDL}`,
];

/** Default privileges can have given new objects to anyone, so whoever holds something is looked up. */
const REVOKE_GRANTS = `
  do $$
  declare grantee text;
  begin
    for grantee in
      select distinct case acl.grantee when 0 then 'public' else acl.grantee::regrole::text end
      from pg_namespace n, lateral (
        select n.nspacl as list union all select relacl from pg_class where relnamespace = n.oid) held, aclexplode(held.list) acl
      where n.nspname = '_sbt' and acl.grantee not in (n.nspowner, (select oid from pg_roles where rolname = current_user))
    loop
      execute format('revoke all on schema _sbt from %1$s; revoke all on all tables in schema _sbt from %1$s;
        revoke all on all sequences in schema _sbt from %1$s', grantee);
    end loop;
  end $$`;

const PRESENT = `
  select c.oid is not null as "hasLedger", pg_catalog.has_schema_privilege(n.oid, 'usage') as "mayRead",
    pg_catalog.pg_get_userbyid(n.nspowner) as owner
  from pg_catalog.pg_namespace n
  left join pg_catalog.pg_class c on c.relnamespace = n.oid and c.relname = 'ledger_version'
  where n.nspname = '_sbt'`;

/** 0 for a schema without a ledger, and undefined when there is no schema either. */
async function ledgerVersion(adapter: Adapter): Promise<number | undefined> {
  const [schema] = await adapter.query<{ hasLedger: boolean; mayRead: boolean; owner: string }>(PRESENT);
  if (!schema) return undefined;
  if (!schema.mayRead) {
    throw new SbtError('LEDGER_DENIED', `This role may not read the ledger of ${adapter.label}`, {
      hint: `Connect as ${schema.owner}, which owns the schema _sbt, or as a member of that role.`,
    });
  }
  if (!schema.hasLedger) return 0;
  const [{ version } = { version: 0 }] = await adapter.query<{ version: number }>(
    'select version from _sbt.ledger_version order by version desc limit 1',
  );
  if (version <= UPGRADES.length) return version;
  throw new SbtError('LEDGER_TOO_NEW', `The ledger of ${adapter.label} has version ${version}, from a newer sbt`, {
    hint: `This sbt knows ledgers up to version ${UPGRADES.length}. Upgrade it.`,
  });
}

export const hasLedger = async (adapter: Adapter): Promise<boolean> => Boolean(await ledgerVersion(adapter));

/** Creates or upgrades the ledger, all or nothing. Call it with the runner's lock held, outside a transaction. */
export async function ensureLedger(adapter: Adapter): Promise<void> {
  const version = await ledgerVersion(adapter);
  if (version === UPGRADES.length) return;
  const script = [
    // IF NOT EXISTS would need the right to create schemas even where an administrator has made this one.
    ...(version === undefined ? ['create schema _sbt'] : []),
    ...(version ? [] : ['create table _sbt.ledger_version (version integer primary key)']),
    ...UPGRADES.slice(version ?? 0),
    `insert into _sbt.ledger_version values (${UPGRADES.length})`,
    REVOKE_GRANTS,
  ];
  try {
    await adapter.exec(script.join(';\n'));
  } catch (error) {
    if (codeOf(error) !== '42501') throw error;
    throw new SbtError('LEDGER_DENIED', `Cannot set up the ledger in ${adapter.label}: ${messageOf(error)}`, {
      hint: 'Let an administrator run: create schema _sbt authorization <the role that migrates>;',
      cause: error,
    });
  }
}
