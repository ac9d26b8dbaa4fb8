import { type Adapter, readWholeSchemas } from '@sbtools/postgres';
import { type Profile, type SchemaGraph, schemaGraph } from '@sbtools/schema';
import { inSchemas } from '../../ledger/own-objects.js';
import { PreparedQueries } from './prepared.js';
import { TOUCHED, type TouchedRow, UNTRACED } from './touched-queries.js';
import { TRACKING_SETTINGS } from './tracking-settings.js';

/** Some schemas, as one read found them. */
export interface SchemasRead {
  graph: SchemaGraph;
  /** The schemas' names, by oid. */
  schemas: Map<number, string>;
  /** Their relations, routines and types, and the members of each. */
  rows: TouchedRow[];
}

/** One schema of a fleet. Its snapshots hold that schema alone. */
export interface Tenant {
  schema: string;
  oid: number;
  reader: TenantReader;
  /** What lies outside the fleet's schemas, as it was when the run began. */
  shared: SchemaGraph;
  /** The tenant's schema as the latest plan read it. */
  start?: SchemasRead;
}

const CONTENTS = `
  select n.oid, n.nspname as name, array(select objid from pg_depend
    where refclassid = 'pg_namespace'::regclass and refobjid = n.oid) as members
  from pg_namespace n where n.nspname = any($1)`;

const SERVER = `
  select pg_catalog.current_setting('server_version_num')::int / 10000 as version, current_user as role,
    pg_catalog.current_setting('track_counts')::boolean as "isCounting", ${UNTRACED} as untraced`;

interface Server {
  version: number;
  role: string;
  isCounting: boolean;
  untraced: number[];
}

/**
 * Reads schemas through the catalog's indexes, at a cost that does not grow with the number of other schemas. It keeps
 * its prepared queries from one tenant to the next.
 */
export class TenantReader {
  readonly prepared: PreparedQueries;

  private constructor(
    private readonly adapter: Adapter,
    private readonly profile: Profile,
    readonly server: Server,
  ) {
    this.prepared = new PreparedQueries(adapter);
  }

  static async open(adapter: Adapter, profile: Profile): Promise<TenantReader> {
    const [server] = await adapter.query<Server>(SERVER);
    if (!server) throw new Error('the server gave no settings');
    return new TenantReader(adapter, profile, server);
  }

  /** Call it in a transaction that has `TRACKING_SETTINGS`. With `withDatabase`, what is in no schema is read too. */
  async readInTransaction(names: readonly string[], withDatabase = false): Promise<SchemasRead> {
    const { adapter, profile, prepared, server } = this;
    const found = await adapter.query<{ oid: number; name: string; members: number[] }>(CONTENTS, [names]);
    const schemas = new Map(found.map(({ oid, name }) => [oid, name]));
    const members = found.flatMap((schema) => schema.members);
    const rows = members.length > 0 ? await prepared.run<TouchedRow>(TOUCHED, [members, []]) : [];
    const oids = new Map([['pg_namespace', [...schemas.keys()]]]);
    for (const { kind, oid } of rows) if (oid !== null && !oids.get(kind)?.push(oid)) oids.set(kind, [oid]);
    const choice = { profile, version: server.version, userSchemas: [...schemas.keys()], oids };
    const parts = await readWholeSchemas((sql, params) => prepared.run(sql, params), choice, withDatabase);
    const graph = schemaGraph({ ...parts, postgresVersion: server.version, migrationRole: server.role });
    return {
      graph: withDatabase ? graph : inSchemas(graph, (schema) => names.some((name) => name === schema)),
      schemas,
      rows,
    };
  }

  async read(names: readonly string[], withDatabase = false): Promise<SchemasRead> {
    await this.adapter.exec(`begin isolation level repeatable read read only; ${TRACKING_SETTINGS}`);
    try {
      return await this.readInTransaction(names, withDatabase);
    } finally {
      // The tracker relies on the counts of writes starting from nothing.
      await this.adapter.exec('rollback; select pg_catalog.pg_stat_force_next_flush()').catch(() => {});
    }
  }
}

/** The tenant's schema together with what it shares, which is what its migrations can see. */
export async function readTenant(tenant: Tenant): Promise<SchemaGraph> {
  tenant.start = await tenant.reader.read([tenant.schema]);
  const own: Record<string, unknown> = tenant.start.graph;
  const lists = Object.entries(tenant.shared).map(([field, shared]) => {
    const more = own[field];
    return [field, Array.isArray(shared) && Array.isArray(more) ? [...shared, ...more] : shared];
  });
  return Object.fromEntries(lists);
}
