import type { Adapter } from '@sbtools/postgres';
import { splitNames } from '@sbtools/schema';

/** A session's `search_path`, and where it was set. */
export interface SearchPath {
  /** As SHOW prints it. */
  text: string;
  /** Its schemas, whether they exist or not, with `$user` resolved. */
  schemas: string[];
  /** The schema that the session works in. */
  schema: string;
  /** `connection`: the URL, PGOPTIONS or SET. `role`: ALTER ROLE, or a schema named after the role. */
  source: 'connection' | 'role' | 'database';
}

const SEARCH_PATH = `
  select setting as text, source, current_user as role, pg_catalog.current_schema() as current
  from pg_catalog.pg_settings where name = 'search_path'`;

interface Row {
  text: string;
  source: string;
  role: string;
  current: string | null;
}

export async function readSearchPath(adapter: Adapter): Promise<SearchPath> {
  const [row] = await adapter.query<Row>(SEARCH_PATH);
  if (!row) throw new Error('the session has no search_path');
  const { text, source, role, current } = row;
  const names = splitNames(text, ',');
  const schemas = names.map((name) => (name === '$user' ? role : name));
  // A schema that is asked for by name counts before it exists, since the first migration may create it.
  const named = schemas.find(
    (name, at) => name && !name.startsWith('pg_') && (names[at] !== '$user' || name === current),
  );
  const schema = named ?? 'public';
  if (source === 'client' || source === 'session') return { text, schemas, schema, source: 'connection' };
  const isRoleOwn = source.endsWith('user') || (schema === role && names.includes('$user'));
  return { text, schemas, schema, source: isRoleOwn ? 'role' : 'database' };
}
