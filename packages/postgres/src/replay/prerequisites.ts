import { quoteIdent } from '@sbtools/schema';
import { messageOf } from '@sbtools/sdk';

/** Something that a history takes for granted, and the SQL that provides it. */
export interface Prerequisite {
  assumed: string;
  sql: string;
}

const EXTENSION_BY_NAME = new Map([
  ['schema "net"', 'pg_net'],
  ['schema "cron"', 'pg_cron'],
  ['schema "pgmq"', 'pgmq'],
  ['schema "pgsodium"', 'pgsodium'],
  ['type "vector"', 'vector'],
  ['type "citext"', 'citext'],
  ['type "geometry"', 'postgis'],
  ['type "geography"', 'postgis'],
  ['function uuid_generate_v4()', 'uuid-ossp'],
  ['function moddatetime()', 'moddatetime'],
  ['operator class "gin_trgm_ops"', 'pg_trgm'],
]);

/**
 * Roles and extensions are often made outside the migrations: by an administrator, or in Supabase's dashboard.
 * Without `isLenient` only pg_net is provided, which a local Supabase has from the start.
 */
export function missingPrerequisite(error: unknown, isLenient: boolean): Prerequisite | undefined {
  const missing = /^(.*) does not exist/.exec(messageOf(error))?.[1] ?? '';
  if (!isLenient && missing !== 'schema "net"') return undefined;
  const role = /^role "(.+)"$/.exec(missing)?.[1];
  if (role !== undefined) return { assumed: `role ${role}`, sql: `create role ${quoteIdent(role)}` };
  const extension = EXTENSION_BY_NAME.get(missing.replace(/\b(extensions|public)\./, ''));
  if (extension === undefined) return undefined;
  const schema = /\b(extensions|public)\./.exec(missing)?.[1];
  return {
    assumed: `extension ${extension}`,
    sql: `create extension ${quoteIdent(extension)}${schema ? ` schema ${schema}` : ''}`,
  };
}
