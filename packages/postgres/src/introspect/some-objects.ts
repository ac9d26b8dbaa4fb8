import type { SchemaGraph } from '@sbtools/schema';
import { type Catalog, type CatalogName, FILTERED_DEPENDENCIES } from './catalog.js';
import { readExtensions, readPublications, readSchemas } from './database-objects.js';
import { readDescriptions } from './descriptions.js';
import { OTHER_KINDS } from './other-kinds.js';
import { readOthers } from './others.js';
import { readDefaultPrivileges, readRoles } from './roles.js';
import { readSchemaObjects, type SchemaObjects } from './schema-objects.js';

export interface ObjectChoice extends Pick<Catalog, 'profile' | 'version'> {
  /** The oids of the schemas that are not the platform's. */
  userSchemas: readonly number[];
  /** By catalog. A relation comes with its indexes, constraints, defaults, rules, policies, triggers and sequences. */
  oids: ReadonlyMap<CatalogName, readonly number[]>;
}

/** Runs a query with two `oid[]` parameters. Planning costs far more than running, so it should keep its plans. */
export type RunQuery = <Row>(sql: string, params: readonly (readonly number[])[]) => Promise<Row[]>;

const MARK = /true \/\* chosen (\w+) (\S+) \*\//;

const OBJECT_CATALOGS = 'pg_class pg_attrdef pg_constraint pg_policy pg_proc pg_rewrite pg_trigger pg_type'.split(' ');

function dependenciesSql(extent: Extent): string {
  const catalogs = new Set([...OBJECT_CATALOGS, ...(extent === 'objects' ? [] : Object.keys(OTHER_KINDS))]);
  return `chosen_depend as materialized (
    select * from pg_depend where objid = any($2::oid[]) and classid = any('{${[...catalogs]}}'::regclass[]::oid[]))`;
}

const narrowed = (sql: string): string =>
  sql
    .replace(FILTERED_DEPENDENCIES, 'chosen_depend')
    .replace(MARK, (_mark, _catalog, oid) => `${oid} = any($2::oid[])`);

/** How much is read besides the chosen objects: their schemas' other contents, and then what is in no schema. */
type Extent = 'objects' | 'schemas' | 'database';

async function readWith(
  { profile, version }: ObjectChoice,
  extent: Extent,
  rows: Catalog['rows'],
): Promise<SchemaObjects & Partial<SchemaGraph>> {
  const catalog: Catalog = { profile, version, rows, describe: await readDescriptions(rows) };
  return {
    ...(await readSchemaObjects(catalog)),
    ...(extent !== 'objects' && {
      schemas: await readSchemas(catalog),
      defaultPrivileges: await readDefaultPrivileges(catalog),
      others: await readOthers(catalog),
    }),
    ...(extent === 'database' && {
      extensions: await readExtensions(catalog),
      publications: await readPublications(catalog),
      roles: await readRoles(catalog),
    }),
  };
}

interface JoinedQuery {
  sql: string;
  /** Each query whose rows it gives, in order. */
  parts: string[];
}

/** By the server's version and the catalogs that were chosen from. */
const joinedQueries = new Map<string, JoinedQuery>();

async function joinedQueryFor(choice: ObjectChoice, extent: Extent): Promise<JoinedQuery> {
  const parts: string[] = [];
  await readWith(choice, extent, async (sql) => {
    const catalog = MARK.exec(sql)?.[1] ?? 'any';
    if (catalog === 'any' || choice.oids.has(catalog)) parts.push(sql);
    return [];
  });
  // JSON makes every oid a string. They serve only as keys, so that does no harm.
  const lists = parts.map((sql) => `(select json_agg(found) from (${narrowed(sql)}) found)`);
  return { sql: `with ${dependenciesSql(extent)} select json_build_array(${lists.join(', ')}) as lists`, parts };
}

async function readJoined(run: RunQuery, choice: ObjectChoice, extent: Extent): ReturnType<typeof readWith> {
  const key = [extent, choice.version, choice.profile, ...[...choice.oids.keys()].sort()].join();
  const joined = joinedQueries.get(key) ?? (await joinedQueryFor(choice, extent));
  joinedQueries.set(key, joined);
  const [result] = await run<{ lists: (unknown[] | null)[] }>(joined.sql, [
    choice.userSchemas,
    [...choice.oids.values()].flat(),
  ]);
  return readWith(
    choice,
    extent,
    async <Row>(sql: string) => (result?.lists[joined.parts.indexOf(sql)] ?? []) as Row[],
  );
}

/**
 * The chosen objects just as `introspect` gives them, in one query whose cost does not depend on the size of the
 * schema. The session must have `PRINT_SETTINGS` in force.
 */
export const readSomeObjects = (run: RunQuery, choice: ObjectChoice): Promise<SchemaObjects> =>
  readJoined(run, choice, 'objects');

/** The same for a choice of all that `userSchemas` hold, with those schemas themselves. */
export const readWholeSchemas = (
  run: RunQuery,
  choice: ObjectChoice,
  withDatabase: boolean,
): Promise<Partial<SchemaGraph>> => readJoined(run, choice, withDatabase ? 'database' : 'schemas');
