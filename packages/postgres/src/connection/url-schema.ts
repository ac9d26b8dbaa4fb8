import { quoteIdent } from '@sbtools/schema';
import type { Adapter } from '../adapter.js';
import type { Keywords } from './parse-url.js';
import { refuseTransactionPooler } from './pooler.js';

// Other clients choose the schema with URL parameters that libpq does not have.

/** The search path that a URL asks for: `search_path` (golang-migrate, dbmate), `currentSchema` (JDBC) or `schema` (Prisma). */
export function searchPathOf(keywords: Keywords): string | undefined {
  const schema = keywords.get('schema');
  return keywords.get('search_path') || keywords.get('currentSchema') || (schema ? quoteIdent(schema) : undefined);
}

/**
 * As a start-up option the path also holds after RESET ALL. `public` is left out: nearly every Prisma URL has it, and
 * it would take Supabase's `extensions` off the default path.
 */
export const searchPathOption = (searchPath: string | undefined): string | undefined =>
  searchPath === undefined || searchPath === 'public'
    ? undefined
    : `-csearch_path=${searchPath.replace(/[\s\\]/g, '\\$&')}`;

/** Sets the path if the session did not start with it, since a pooler can drop start-up options. */
export async function ensureSearchPath(
  adapter: Adapter,
  searchPath: string,
  openProbe: Adapter['openSession'],
): Promise<void> {
  const inForce = await adapter.query(
    `select where pg_catalog.current_setting('search_path') = $1
       or ($1 = 'public' and pg_catalog.current_schema() = 'public')`,
    [searchPath],
  );
  if (inForce.length > 0) return;
  await refuseTransactionPooler({ ...adapter, openSession: openProbe });
  await adapter.query("select pg_catalog.set_config('search_path', $1, false)", [searchPath]);
}
