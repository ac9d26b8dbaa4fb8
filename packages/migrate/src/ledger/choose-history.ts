import type { Adapter } from '@sbtools/postgres';
import { qualifiedName } from '@sbtools/schema';
import { footprintOf } from './file-footprint.js';
import type { SearchPath } from './search-path.js';
import type { ProjectIdentity, StoredHistory } from './stored-histories.js';

// Taking the wrong history skips files, and starting a needless one runs them twice. So a history is chosen on
// evidence, and a doubt about the project is settled by sharing, where the usual checks then refuse.

export interface Caller {
  adapter: Adapter;
  project: ProjectIdentity;
  path: SearchPath;
}

/** Whether the files name no table, or one that exists. A different project makes tables of its own. */
async function buildsOnExistingTables({ adapter, project, path }: Caller): Promise<boolean> {
  const { tables } = await footprintOf(project.files ?? []);
  if (tables.length === 0) return true;
  const found = await adapter.query(
    `select from unnest($1::text[], $2::text[]) wanted (schema, name)
     join pg_catalog.pg_namespace n on n.nspname = wanted.schema
     join pg_catalog.pg_class c on c.relnamespace = n.oid and c.relname = wanted.name limit 1`,
    [tables.map(({ schema }) => schema ?? path.schema), tables.map(({ name }) => name)],
  );
  return found.length > 0;
}

async function isSameProject(history: StoredHistory, caller: Caller): Promise<boolean> {
  const { name, location, files = [] } = caller.project;
  const { matchCount, appliedCount, knownIds } = history;
  const isSameLocation = location !== undefined && location === history.location;
  if (name !== undefined) {
    if (history.project !== undefined) return history.project === name;
    // Two services can begin with a copy of the same file, and naming one is how they are told apart.
    return appliedCount === 0 ? isSameLocation : 2 * matchCount > Math.min(appliedCount, files.length);
  }
  if (matchCount > 0 || location === undefined || isSameLocation) return true;
  return (history.location === undefined && knownIds.length > 0) || buildsOnExistingTables(caller);
}

/** The parts of the schema that the migrations of the first history have changed. */
async function changedRelations(adapter: Adapter, format: number): Promise<string[]> {
  const rows = await adapter.query<{ key: string }>(`
    select distinct key from _sbt.schema_snapshots, json_object_keys(changes) key
    where phase = 'after' and key like 'relation %' ${format === 1 ? '' : 'and history_id = 1'}`);
  return rows.map(({ key }) => key.slice('relation '.length));
}

/** Whether the history is about the schema that the session works in, although it does not list that schema. */
async function coversSchema(
  history: StoredHistory,
  format: number,
  { adapter, project, path }: Caller,
): Promise<boolean> {
  const isTenant = project.tenantSchema !== undefined;
  const isDefaultPath = path.source === 'database' || (path.source === 'role' && history.isAppliedByThisRole);
  if (history.schemas.length === 0) {
    if (!isTenant && (isDefaultPath || path.schema === 'public')) return true;
    const relations = await changedRelations(adapter, format);
    const prefix = qualifiedName({ schema: path.schema, name: 'x' }).slice(0, -1);
    if (relations.some((relation) => relation.startsWith(prefix))) return true;
    if (relations.length === 0 && !isTenant) return true;
  }
  if (isTenant) return false;
  if (isDefaultPath && (!project.files?.length || history.schemas.some((schema) => path.schemas.includes(schema))))
    return true;

  if (history.matchCount === 0) return false;
  const known = new Set(history.knownIds);
  const { tables, createdSchemas, changesDefaultPath } = await footprintOf(
    project.files?.filter(({ id }) => known.has(id)) ?? [],
  );
  const ignoresPath = tables.length > 0 && tables.every(({ schema }) => schema !== undefined);
  return ignoresPath || createdSchemas.includes(path.schema) || (changesDefaultPath && path.source !== 'connection');
}

/** The history of this project in this schema, if the ledger has one. */
export async function chooseHistory(
  stored: readonly StoredHistory[],
  format: number,
  caller: Caller,
): Promise<StoredHistory | undefined> {
  const { project, path } = caller;
  const listsSchema = ({ schemas }: StoredHistory): boolean => schemas.includes(path.schema);
  const prefer = (
    score: (history: StoredHistory) => number | boolean,
    left: StoredHistory,
    right: StoredHistory,
  ): number => Number(score(right)) - Number(score(left));
  const likeliestFirst = stored.toSorted(
    (left, right) =>
      prefer(({ project: name }) => name !== undefined && name === project.name, left, right) ||
      prefer(listsSchema, left, right) ||
      prefer(({ matchCount }) => matchCount, left, right) ||
      prefer(({ location }) => location === project.location, left, right),
  );
  for (const history of likeliestFirst) {
    const isSameSchema = listsSchema(history) || (await coversSchema(history, format, caller));
    if (isSameSchema && (await isSameProject(history, caller))) return history;
  }
  return undefined;
}
