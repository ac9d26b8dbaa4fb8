import { isPlatformSchema, type Profile, type SchemaGraph, schemaGraph } from '@sbtools/schema';
import type { Adapter } from '../adapter.js';
import { type Catalog, USER_SCHEMAS } from './catalog.js';
import { readBuckets, readExtensions, readPublications, readSchemas } from './database-objects.js';
import { readDescriptions } from './descriptions.js';
import { readOthers } from './others.js';
import { readDefaultPrivileges, readRoles } from './roles.js';
import { readSchemaObjects } from './schema-objects.js';
import { inSnapshot } from './snapshot.js';

const SESSION = `
  select oid, nspname as name, current_setting('server_version_num')::int / 10000 as version, current_user as role
  from pg_namespace`;

/**
 * The user's schema, in a fixed number of queries that need no privileges. Members of extensions and the platform's
 * schemas are left out, except for the policies and triggers that users put there.
 */
export function introspect(adapter: Adapter, { profile }: { profile: Profile }): Promise<SchemaGraph> {
  return inSnapshot(adapter, async () => {
    const namespaces = await adapter.query<{ oid: number; name: string; version: number; role: string }>(SESSION);
    const userSchemas = namespaces.filter(({ name }) => !isPlatformSchema(name, profile)).map(({ oid }) => oid);
    const rows: Catalog['rows'] = (sql) => adapter.query(sql, sql.includes(USER_SCHEMAS) ? [userSchemas] : []);
    const { version = 0, role } = namespaces[0] ?? {};
    const catalog: Catalog = { profile, version, rows, describe: await readDescriptions(rows) };

    return schemaGraph({
      postgresVersion: version,
      migrationRole: role,
      schemas: await readSchemas(catalog),
      extensions: await readExtensions(catalog),
      ...(await readSchemaObjects(catalog)),
      publications: await readPublications(catalog),
      defaultPrivileges: await readDefaultPrivileges(catalog),
      roles: await readRoles(catalog),
      buckets: await readBuckets(catalog),
      others: await readOthers(catalog),
    });
  });
}
