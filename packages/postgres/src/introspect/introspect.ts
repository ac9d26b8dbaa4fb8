import { isPlatformSchema, type Profile, type SchemaGraph, schemaGraph } from '@sbtools/schema';
import type { Adapter } from '../adapter.js';
import { type Catalog, USER_SCHEMAS } from './catalog.js';
import { readBuckets, readExtensions, readPublications, readSchemas } from './database-objects.js';
import { readDescriptions } from './descriptions.js';
import { withDetails } from './details.js';
import { readOthers } from './others.js';
import { readDefaultPrivileges, readRoles } from './roles.js';
import { readSchemaObjects } from './schema-objects.js';
import { inSnapshot } from './snapshot.js';

const SESSION = `
  select oid, nspname as name, current_setting('server_version_num')::int / 10000 as version, current_user as role
  from pg_namespace`;

type Server = Pick<Catalog, 'profile' | 'version'>;

async function readGraph(server: Server, rows: Catalog['rows']): Promise<Partial<SchemaGraph>> {
  const catalog: Catalog = { ...server, rows, describe: await readDescriptions(rows) };
  return {
    schemas: await readSchemas(catalog),
    extensions: await readExtensions(catalog),
    ...(await readSchemaObjects(catalog)),
    publications: await readPublications(catalog),
    defaultPrivileges: await readDefaultPrivileges(catalog),
    roles: await readRoles(catalog),
    buckets: await readBuckets(catalog),
    others: await readOthers(catalog),
  };
}

/**
 * Sends every query at once, so that the server works on the next while the rows of the last are turned into objects.
 * A dry run, in which each query finds nothing, lists them.
 */
async function readAhead(server: Server, adapter: Adapter, userSchemas: number[]): Promise<Partial<SchemaGraph>> {
  const paramsOf = (sql: string): unknown[] => (sql.includes(USER_SCHEMAS) ? [userSchemas] : []);
  const queries: string[] = [];
  await readGraph(server, async (sql) => {
    queries.push(sql);
    return [];
  });
  const results = adapter.pipeline?.(() => queries.map((sql) => adapter.query(sql, paramsOf(sql)))) ?? [];
  const settled = Promise.allSettled(results);
  try {
    return await readGraph(server, async <Row>(sql: string) => {
      const sent = results[queries.indexOf(sql)];
      if (!sent) await settled;
      return (await (sent ?? adapter.query(sql, paramsOf(sql)))) as Row[];
    });
  } finally {
    await settled;
  }
}

export interface IntrospectOptions {
  profile: Profile;
  /** Also reads the privileges on extensions' members, and the owners of event triggers, operators and the like. */
  detailed?: boolean;
}

/**
 * The user's schema, in a fixed number of queries that need no privileges. Members of extensions and the platform's
 * schemas are left out, except for the policies and triggers that users put there.
 */
export function introspect(adapter: Adapter, { profile, detailed = false }: IntrospectOptions): Promise<SchemaGraph> {
  return inSnapshot(adapter, async () => {
    const namespaces = await adapter.query<{ oid: number; name: string; version: number; role: string }>(SESSION);
    const userSchemas = namespaces.filter(({ name }) => !isPlatformSchema(name, profile)).map(({ oid }) => oid);
    const { version = 0, role } = namespaces[0] ?? {};
    const parts = await readAhead({ profile, version }, adapter, userSchemas);
    const graph = schemaGraph({ postgresVersion: version, migrationRole: role, ...parts });
    return detailed ? withDetails(graph, adapter) : graph;
  });
}
