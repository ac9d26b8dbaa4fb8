import type { Adapter } from '@sbtools/postgres';
import { quoteIdent, quoteLiteral, type SchemaGraph } from '@sbtools/schema';
import { footprintOf } from './file-footprint.js';
import { currentHistory, currentProject } from './history.js';
import { joinSchema, splitSchema } from './schema-parts.js';

/** How to compare a database that holds several histories with what one of them should have built. */
export interface HistoryView {
  /** Leaves out the objects of the other histories. */
  own(graph: SchemaGraph): SchemaGraph;
  /** Gives an empty database the search path that the history was applied with, if that is not the usual one. */
  setUpSql?: string;
}

const LISTS = [
  'types',
  'sequences',
  'tables',
  'views',
  'functions',
  'triggers',
  'policies',
  'defaultPrivileges',
  'others',
] as const;

/** The graph with only the objects whose schema passes the test. An object that is in no schema is tested as `undefined`. */
export function inSchemas(graph: SchemaGraph, isKept: (schema: string | undefined) => boolean): SchemaGraph {
  const lists = LISTS.map((list) => [list, graph[list].filter(({ schema }) => isKept(schema))]);
  const wide = isKept(undefined) ? {} : { extensions: [], publications: [], roles: [], buckets: [] };
  return { ...graph, ...Object.fromEntries(lists), ...wide, schemas: graph.schemas.filter(({ name }) => isKept(name)) };
}

/** The parts that the migrations of those histories have changed, and this one's have not. */
async function partsOfOthers(
  adapter: Adapter,
  id: number | undefined,
  others: readonly number[],
): Promise<Set<string>> {
  const changedBy = (ids: string): string =>
    `select json_object_keys(changes) as key from _sbt.schema_snapshots where phase = 'after' and history_id = ${ids}`;
  const rows = await adapter.query<{ key: string }>(`${changedBy('any($1)')} except ${changedBy('$2')}`, [
    others,
    id ?? 0,
  ]);
  return new Set(rows.map(({ key }) => key).filter((key) => key !== 'graph'));
}

export async function historyView(adapter: Adapter): Promise<HistoryView> {
  const { id, format, path, others, homeSchema } = await currentHistory(adapter);
  const { tenantSchema, files = [] } = currentProject(adapter);
  const hasOwnSchema = homeSchema === path.schema && homeSchema !== 'public';
  const isMadeByFiles = hasOwnSchema && (await footprintOf(files)).createdSchemas.includes(homeSchema);
  const setUpSql = [
    ...(isMadeByFiles ? [] : [`create schema if not exists ${quoteIdent(homeSchema)}`]),
    `select pg_catalog.set_config('search_path', ${quoteLiteral(path.schemas.map(quoteIdent).join(', '))}, false)`,
  ].join('; ');

  const foreignSchemas = new Set(
    others.flatMap(({ schemas }) => schemas).filter((name) => name !== 'public' && name !== path.schema),
  );
  // What the same files make in another schema is left out with that schema.
  const projects = others.filter(({ matchCount }) => matchCount === 0).map((other) => other.id);
  const foreignParts =
    format > 1 && projects.length > 0 ? await partsOfOthers(adapter, id, projects) : new Set<string>();
  const isOwnSchema = (schema: string | undefined): boolean =>
    tenantSchema === undefined &&
    !(hasOwnSchema && others.some(({ schemas, matchCount }) => matchCount > 0 && schemas.includes('public')))
      ? !foreignSchemas.has(schema ?? '')
      : schema === path.schema;

  function own(graph: SchemaGraph): SchemaGraph {
    const kept = inSchemas(graph, isOwnSchema);
    // Whoever made the schema chose its owner and grants, and the files say nothing of them.
    if (hasOwnSchema && !isMadeByFiles) kept.schemas = kept.schemas.filter(({ name }) => name !== homeSchema);
    return foreignParts.size === 0
      ? kept
      : joinSchema(new Map([...splitSchema(kept)].filter(([key]) => !foreignParts.has(key))));
  }
  return { own, setUpSql: hasOwnSchema ? setUpSql : undefined };
}
