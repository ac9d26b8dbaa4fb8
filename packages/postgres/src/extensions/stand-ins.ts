import { VAULT } from '../supabase/services.js';
import { PGJWT, PGSODIUM } from './crypto.js';
import { inert } from './inert.js';
import { PG_CRON, PGMQ } from './jobs.js';
import { HTTP, PG_NET } from './network.js';
import { POSTGIS } from './postgis.js';
import { VECTOR } from './vector.js';

/** An extension's shape without its behaviour: it sends, schedules and encrypts nothing. */
export interface StandIn {
  /** As in an extension's script, `@extschema@` is the schema that it is installed in. */
  script: string;
  /** The schema that it insists on. */
  schema?: string;
}

export const STAND_IN_VERSION = 'stand-in';

/** On the Supabase profile these objects exist before any migration asks for them. */
const unlessPresent = (relation: string, script: string): string =>
  `do $stand_in$ begin if to_regclass('${relation}') is null then execute $script$${script}$script$; end if; end $stand_in$;`;

const MODDATETIME = `
create function @extschema@.moddatetime() returns trigger language plpgsql
  as $$ begin return jsonb_populate_record(new, jsonb_build_object(tg_argv[0], now())); end $$;`;

const JSON_SCHEMA = ['json', 'jsonb']
  .map((type) =>
    inert(`@extschema@.${type}_matches_schema(schema json, instance ${type})`, 'boolean', 'true', 'immutable'),
  )
  .join('\n');

const STATEMENTS = `
create view @extschema@.pg_stat_statements as
  select null::oid as userid, null::oid as dbid, null::bigint as queryid, null::text as query, null::bigint as calls,
    null::float8 as total_exec_time, null::float8 as min_exec_time, null::float8 as max_exec_time,
    null::float8 as mean_exec_time, null::float8 as stddev_exec_time, null::bigint as rows,
    null::bigint as shared_blks_hit, null::bigint as shared_blks_read
  where false;
${inert('@extschema@.pg_stat_statements_reset()', 'void')}`;

const GRAPHQL = inert(
  'graphql.resolve(query text, variables jsonb default null, "operationName" text default null, extensions jsonb default null)',
  'jsonb',
  "'{}'",
);

/** Tools whose objects migrations rarely mention. An extension that is on no list fails, as a misspelt one must. */
const WITHOUT_OBJECTS = `autoinc dblink hypopg index_advisor insert_username pg_partman pg_prewarm pg_repack
  pg_stat_monitor pg_tle pgaudit pgroonga pgrouting pgrowlocks pgstattuple pgtap plpgsql_check postgis_raster postgis_topology
  postgres_fdw refint rum sslinfo timescaledb wrappers xml2`.split(/\s+/);

export const STAND_INS: ReadonlyMap<string, StandIn> = new Map<string, StandIn>([
  ...WITHOUT_OBJECTS.map((name): [string, StandIn] => [name, { script: '' }]),
  ['http', { script: HTTP }],
  ['moddatetime', { script: MODDATETIME }],
  ['pg_cron', { script: PG_CRON }],
  ['pg_graphql', { script: GRAPHQL, schema: 'graphql' }],
  ['pg_jsonschema', { script: JSON_SCHEMA }],
  ['pg_net', { script: PG_NET }],
  ['pg_stat_statements', { script: STATEMENTS }],
  ['pgjwt', { script: PGJWT }],
  ['pgmq', { script: PGMQ, schema: 'pgmq' }],
  ['pgsodium', { script: PGSODIUM, schema: 'pgsodium' }],
  ['postgis', { script: POSTGIS }],
  ['supabase_vault', { script: unlessPresent('vault.secrets', VAULT), schema: 'vault' }],
  ['vector', { script: VECTOR }],
]);
