import { type Adapter, withConnection } from '@sbtools/postgres';
import { isPlatformSchema, type Profile } from '@sbtools/schema';
import { messageOf, SbtError } from '@sbtools/sdk';

/** A database, or one schema of it. */
export interface FleetTarget {
  name: string;
  url: string;
  /** In place of the URL's. */
  database?: string;
  schema?: string;
}

/** In the order of their names. */
export type Fleet = readonly FleetTarget[];

export interface FleetSelection {
  /** The databases to start from. With one, its name is left out of the targets' names. */
  servers: readonly { name: string; url: string }[];
  /** Globs, separated by commas. */
  databases?: string;
  schemas?: string;
  /** Run on each of `servers`. Its column `url`, `database` or `schema` lists the targets, and `name` can name them. */
  query?: string;
  profile: Profile;
}

/** `*`, `?` and `[a-z]`, as in a shell. */
export function matchesGlob(globs: string): (name: string) => boolean {
  const piece = (text: string): string =>
    text === '*'
      ? '.*'
      : text === '?'
        ? '.'
        : text.length > 1
          ? text.replace('[!', '[^').replaceAll('\\', '\\\\')
          : `\\${text}`;
  const patterns = globs.split(',').map((glob) => glob.trim().replace(/\[!?[^\]]+\]|[\\^$.*+?()[\]{}|]/g, piece));
  try {
    const pattern = new RegExp(`^(${patterns.join('|')})$`, 's');
    return (name) => pattern.test(name);
  } catch {
    throw new SbtError('USAGE', `"${globs}" is not a glob`, {
      hint: 'Write ranges from low to high, as in tenant_[0-9]*.',
    });
  }
}

const DATABASES = `
  select datname as name from pg_catalog.pg_database where datallowconn and not datistemplate and datname !~ '^sbt_shadow_'`;

const named = (parent: FleetTarget, name: string): string => (parent.name ? `${parent.name}/${name}` : name);

async function queried(adapter: Adapter, parent: FleetTarget, query: string): Promise<FleetTarget[]> {
  const invalid = (problem: string): SbtError =>
    new SbtError('INVALID_FLEET', `The fleet's query ${problem}`, {
      hint: 'It must be one SELECT with a text column named schema, database or url. With url, a column called name is needed too.',
    });
  const rows = await adapter
    .query(query)
    .catch((error: unknown) => Promise.reject(invalid(`failed: ${messageOf(error)}`)));
  return rows.map((row) => {
    const [name, url, database, schema] = ['name', 'url', 'database', 'schema'].map((column) => {
      const value = row[column];
      if (value === null || value === '') throw invalid(`gave a row with no ${column}`);
      return value === undefined ? undefined : String(value);
    });
    if (url === undefined && database === undefined && schema === undefined)
      throw invalid('has no column that names a target');
    // A URL can hold a password, so it never serves as a name.
    if (url !== undefined && name === undefined) throw invalid('gives URLs without names');
    const own = name ?? [database, schema].filter(Boolean).join('/');
    return { name: named(parent, own), url: url ?? parent.url, database, schema };
  });
}

async function expand(
  parents: Fleet,
  find: (adapter: Adapter, parent: FleetTarget) => Promise<FleetTarget[]>,
): Promise<FleetTarget[]> {
  const found: FleetTarget[][] = [];
  for (const parent of parents) {
    found.push(
      await withConnection(parent.url, { readOnly: true, database: parent.database }, (adapter) =>
        find(adapter, parent),
      ),
    );
  }
  return found.flat();
}

const namesFrom = async (adapter: Adapter, sql: string): Promise<string[]> =>
  (await adapter.query<{ name: string }>(sql)).map(({ name }) => name);

export async function selectTargets({ servers, databases, schemas, query, profile }: FleetSelection): Promise<Fleet> {
  const isExpanded = [databases, schemas, query].some((choice) => choice !== undefined);
  let targets: Fleet = servers.map(({ name, url }) => ({ name: isExpanded && servers.length === 1 ? '' : name, url }));
  if (query !== undefined) targets = await expand(targets, (adapter, parent) => queried(adapter, parent, query));
  // A glob narrows what the query has listed, and otherwise looks in the catalog.
  for (const [field, globs] of [
    ['database', databases],
    ['schema', schemas],
  ] as const) {
    if (globs === undefined) continue;
    const matches = matchesGlob(globs);
    const isListed = targets.some((target) => target[field] !== undefined);
    targets = isListed
      ? targets.filter((target) => matches(target[field] ?? ''))
      : await expand(targets, async (adapter, parent) => {
          const names = await namesFrom(
            adapter,
            field === 'database' ? DATABASES : 'select nspname as name from pg_catalog.pg_namespace',
          );
          return names
            .filter((name) => matches(name) && (field === 'database' || !isPlatformSchema(name, profile)))
            .map((name) => ({ ...parent, name: named(parent, name), [field]: name }));
        });
  }
  if (targets.length === 0) {
    const glob = schemas ?? databases;
    throw new SbtError(
      'NO_TARGETS',
      glob === undefined
        ? 'The fleet has no targets'
        : `No ${schemas === undefined ? 'database' : 'schema'} matches "${glob}"`,
      {
        hint: "Check the database and the glob. Quote the glob, so that the shell leaves it alone: --schemas 'tenant_*'.",
      },
    );
  }
  const distinct = new Map(
    targets.map((target) => [JSON.stringify([target.url, target.database, target.schema]), target]),
  );
  return [...distinct.values()].sort((left, right) => (left.name < right.name ? -1 : Number(left.name > right.name)));
}
