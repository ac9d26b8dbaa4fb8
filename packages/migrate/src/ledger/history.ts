import type { Adapter } from '@sbtools/postgres';
import { quoteIdent } from '@sbtools/schema';
import { chooseHistory } from './choose-history.js';
import { readSearchPath, type SearchPath } from './search-path.js';
import { ensureLedger, LEDGER_FORMAT, ledgerFormat } from './set-up.js';
import { type ProjectIdentity, readHistories, type StoredHistory } from './stored-histories.js';

/** A ledger holds one history for each project and schema. This is the one that a session works with. */
export interface History {
  /** Absent until something is written to it. */
  id?: number;
  /** The ledger's. 0 if there is none. */
  format: number;
  path: SearchPath;
  /** The schema that its first migration ran in, which a later change of the default path leaves as it is. */
  homeSchema: string;
  /** It has so far been written only from sessions in other schemas. */
  isNewToSchema?: boolean;
  /** The Supabase CLI has one table for the whole database, so only one history can be kept in step with it. */
  sharesSupabaseHistory: boolean;
  /** The ledger's other histories. A tenant of a fleet does not read those of other schemas. */
  others: StoredHistory[];
}

interface Scope {
  project: ProjectIdentity;
  history?: History;
}

const scopes = new WeakMap<Adapter, Scope>();

/**
 * Has every ledger function that is called on this session during `work` use the history of this project. The history
 * is chosen on first use, and then stays the same whatever happens to the search path. An inner call chooses again.
 */
export async function withHistory<Result>(
  adapter: Adapter,
  project: ProjectIdentity,
  work: () => Promise<Result>,
): Promise<Result> {
  const outer = scopes.get(adapter);
  scopes.set(adapter, { project: { ...project, ...outer?.project } });
  try {
    return await work();
  } finally {
    if (outer) scopes.set(adapter, { project: outer.project });
    else scopes.delete(adapter);
  }
}

/** The same, but inside another call it keeps the history that is chosen already. */
export const withSomeHistory = <Result>(
  adapter: Adapter,
  project: ProjectIdentity,
  work: () => Promise<Result>,
): Promise<Result> => (scopes.has(adapter) ? work() : withHistory(adapter, project, work));

async function isKnownToSupabaseCli(adapter: Adapter, { files = [] }: ProjectIdentity): Promise<boolean> {
  const table = 'supabase_migrations.schema_migrations';
  const present = await adapter.query(`select where pg_catalog.to_regclass('${table}') is not null`);
  if (present.length === 0) return false;
  const versions = files.map(({ id }) => id.split('_', 1)[0]);
  return (await adapter.query(`select from ${table} where version = any($1) limit 1`, [versions])).length > 0;
}

async function resolve(adapter: Adapter, project: ProjectIdentity): Promise<History> {
  const { tenantSchema } = project;
  const format = await ledgerFormat(adapter);
  const path = await readSearchPath(adapter);
  const stored = await readHistories(adapter, format, project);
  const chosen = await chooseHistory(stored, format, { adapter, project, path });
  const others = stored.filter((history) => history !== chosen);
  if (chosen) {
    const [homeSchema = path.source === 'connection' ? path.schema : 'public'] = chosen.schemas;
    const isNewToSchema = chosen.schemas.length > 0 && !chosen.schemas.includes(path.schema);
    return {
      id: chosen.id,
      format,
      path,
      homeSchema,
      isNewToSchema,
      others,
      sharesSupabaseHistory: chosen.sharesSupabaseHistory,
    };
  }

  const isFree = (tenantSchema ?? 'public') === 'public' && !others.some((other) => other.sharesSupabaseHistory);
  const isMainSchema = tenantSchema === undefined && (path.schema === 'public' || path.source === 'database');
  const sharesSupabaseHistory = isFree && (isMainSchema || (await isKnownToSupabaseCli(adapter, project)));
  return { format, path, homeSchema: path.schema, others, sharesSupabaseHistory };
}

export const currentProject = (adapter: Adapter): ProjectIdentity => scopes.get(adapter)?.project ?? {};

export async function currentHistory(adapter: Adapter): Promise<History> {
  const scope = scopes.get(adapter) ?? { project: {} };
  scope.history ??= await resolve(adapter, scope.project);
  return scope.history;
}

/** SQL for reading the current history's rows. */
export interface HistoryRows {
  condition: string;
  /** A column that format 2 added, or NULL in a ledger that is not upgraded yet. */
  since2(column: string): string;
}

/** Undefined when nothing has been recorded. */
export async function historyRows(adapter: Adapter): Promise<HistoryRows | undefined> {
  const { id, format } = await currentHistory(adapter);
  if (id === undefined) return undefined;
  return format === 1
    ? { condition: 'true', since2: () => 'null' }
    : { condition: `history_id = ${id}`, since2: quoteIdent };
}

/** Makes the current history ready for writing, and gives its id. Call it with the runner's lock held, outside a transaction. */
export async function openHistory(adapter: Adapter): Promise<number> {
  const history = await currentHistory(adapter);
  const { name = null, location = null } = scopes.get(adapter)?.project ?? {};
  if (history.format !== LEDGER_FORMAT) await ensureLedger(adapter);
  const params = [name, location, history.path.schema];
  const [row] = await (history.id === undefined
    ? adapter.query<{ id: number }>(
        `insert into _sbt.histories (project, location, schemas, shares_supabase_history)
         values ($1, $2, array[$3], $4) returning id`,
        [...params, history.sharesSupabaseHistory],
      )
    : adapter.query<{ id: number }>(
        `update _sbt.histories set project = coalesce($1, project), location = coalesce($2, location),
           schemas = case when $3 = any(schemas) then schemas else schemas || $3::text end
         where id = $4 returning id`,
        [...params, history.id],
      ));
  if (!row) throw new Error(`history ${history.id} is no longer in the ledger`);
  Object.assign(history, { id: row.id, format: LEDGER_FORMAT });
  return row.id;
}
