import type { Adapter } from '@sbtools/postgres';
import { quoteIdent } from '@sbtools/schema';
import { codeOf, messageOf, SbtError } from '@sbtools/sdk';
import { ARTIFACTS_DDL } from '../recovery/artifacts-ddl.js';
import { LOCK_CLASS, SET_UP_LOCK } from './lock-keys.js';
import { CREATE_SCHEMA_SQL, SHARE_LEDGER_SQL } from './ownership.js';

/** The rows that are there become the first history. */
const addHistoryId = (table: string): string =>
  `alter table _sbt.${table} add history_id integer not null default 1;
   alter table _sbt.${table} alter history_id drop default`;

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
  `create table _sbt.histories (
     id integer generated always as identity primary key,
     project text,
     schemas text[] not null,
     location text,
     shares_supabase_history boolean not null);
   insert into _sbt.histories (schemas, shares_supabase_history) select '{}', true from _sbt.ledger_version limit 1;
   ${['migrations', 'migration_steps', 'progress', 'schema_snapshots', 'corrections'].map(addHistoryId).join(';\n')};
   alter table _sbt.corrections add ticket text;
   alter table _sbt.migrations drop constraint migrations_pkey, add primary key (history_id, id),
     add statements_checksum text, add runner text;
   alter table _sbt.migration_steps drop constraint migration_steps_pkey, add primary key (history_id, migration_id, id),
     add notices json;
   alter table _sbt.progress drop constraint progress_pkey, add primary key (history_id, migration_id);
   create index on _sbt.schema_snapshots (history_id, id)`,
];

export const LEDGER_FORMAT: number = UPGRADES.length;

/** Default privileges can have granted the new objects to any role, so the grantees are read from the catalog. */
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
  select c.oid is not null as "hasLedger", pg_catalog.has_schema_privilege(n.oid, 'usage') as "mayUseSchema",
    pg_catalog.has_table_privilege(c.oid, 'select') as "mayReadTables",
    pg_catalog.pg_get_userbyid(n.nspowner) as owner, pg_catalog.pg_get_userbyid(c.relowner) as "tableOwner"
  from pg_catalog.pg_namespace n
  left join pg_catalog.pg_class c on c.relnamespace = n.oid and c.relname = 'ledger_version'
  where n.nspname = '_sbt'`;

interface LedgerSchema {
  hasLedger: boolean;
  mayUseSchema: boolean;
  mayReadTables: boolean | null;
  owner: string;
  tableOwner: string | null;
}

function denied({ label }: Adapter, { mayUseSchema, owner, tableOwner }: LedgerSchema): SbtError {
  const hint =
    mayUseSchema && tableOwner !== null && tableOwner !== owner
      ? `Its tables belong to ${tableOwner}. The next sbt migrate apply as that role hands them to ${owner}, whose members then share them. An administrator can instead run: grant ${quoteIdent(tableOwner)} to <this role>;`
      : `Connect as ${owner}, which owns the schema _sbt, or as a member of that role. To share the ledger, give the schema to a common role (alter schema _sbt owner to <role>;) and run sbt migrate apply once more as ${owner}. A member that does not inherit its rights can add ?options=-crole%3D${encodeURIComponent(owner)} to the URL.`;
  return new SbtError('LEDGER_DENIED', `This role may not read the ledger of ${label}`, { hint });
}

/** 0 for a schema without a ledger, and undefined when there is no schema either. */
async function ledgerVersion(adapter: Adapter): Promise<number | undefined> {
  const [schema] = await adapter.query<LedgerSchema>(PRESENT);
  if (!schema) return undefined;
  if (!schema.mayUseSchema || schema.mayReadTables === false) throw denied(adapter, schema);
  if (!schema.hasLedger) return 0;
  const [{ version } = { version: 0 }] = await adapter.query<{ version: number }>(
    'select version from _sbt.ledger_version order by version desc limit 1',
  );
  if (version <= LEDGER_FORMAT) return version;
  throw new SbtError('LEDGER_TOO_NEW', `The ledger of ${adapter.label} has version ${version}, from a newer sbt`, {
    hint: `This sbt knows ledgers up to version ${LEDGER_FORMAT}. Upgrade it.`,
  });
}

/** 0 when there is no ledger. */
export const ledgerFormat = async (adapter: Adapter): Promise<number> => (await ledgerVersion(adapter)) ?? 0;

export const hasLedger = async (adapter: Adapter): Promise<boolean> => (await ledgerFormat(adapter)) > 0;

function upgradeSql(version: number | undefined): string[] {
  if (version === LEDGER_FORMAT) return [];
  return [
    // IF NOT EXISTS would need the right to create schemas even where an administrator has made this one.
    ...(version === undefined ? [CREATE_SCHEMA_SQL] : []),
    ...(version ? [] : ['create table _sbt.ledger_version (version integer primary key)']),
    ...UPGRADES.slice(version ?? 0),
    `insert into _sbt.ledger_version values (${LEDGER_FORMAT})`,
    SHARE_LEDGER_SQL,
    ...(version ? [] : [REVOKE_GRANTS]),
  ];
}

/** Creates or upgrades the ledger, all or nothing. Call it outside a transaction. */
export async function ensureLedger(adapter: Adapter): Promise<void> {
  if ((await ledgerVersion(adapter)) === LEDGER_FORMAT) return;
  try {
    // The runners of a fleet hold different locks, and can all arrive here at once.
    await adapter.exec(
      `begin isolation level read committed; select pg_catalog.pg_advisory_xact_lock(${LOCK_CLASS}, ${SET_UP_LOCK})`,
    );
    await adapter.exec([...upgradeSql(await ledgerVersion(adapter)), 'commit'].join(';\n'));
  } catch (error) {
    await adapter.exec('rollback').catch(() => {});
    const problem = `Cannot set up the ledger in ${adapter.label}: ${messageOf(error)}`;
    if (codeOf(error) === '55P03') {
      const hint = 'Another session, such as pg_dump, is reading it. Run the command again when that has ended.';
      throw new SbtError('LOCK_TIMEOUT', problem, { hint, cause: error, refusal: true });
    }
    if (codeOf(error) !== '42501') throw error;
    const hint = (await hasLedger(adapter))
      ? 'It needs an upgrade. Run the command once as the role that owns the tables of _sbt.'
      : 'Let an administrator run: create schema _sbt authorization <the role that migrates>;';
    throw new SbtError('LEDGER_DENIED', problem, { hint, cause: error });
  }
}
