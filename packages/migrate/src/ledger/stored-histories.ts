import type { Adapter } from '@sbtools/postgres';
import type { ProjectRunner } from './runner-history/read.js';
import { withoutNulls } from './sql-values.js';

/** Who is asking for a history. Every field is evidence, and none is required. */
export interface ProjectIdentity {
  /** `apply.project` in config. */
  name?: string;
  /** A hash of where the migrations folder is. A project that has moved is still known by its files. */
  location?: string;
  files?: readonly { id: string; checksum: string; readonly sql: string }[];
  /** The session is on one of many schemas that get the same files, and that never share a history. */
  tenantSchema?: string;
  /** That schema's oid, which is the key of its lock. */
  tenantOid?: number;
  /** The tool whose history table is read and written beside the ledger. */
  runner?: ProjectRunner;
}

/** A row of `_sbt.histories`, compared with a project's files. */
export interface StoredHistory {
  id: number;
  project?: string;
  /** The schemas of the sessions that have written it. Empty for a history from format 1, which did not record them. */
  schemas: string[];
  location?: string;
  sharesSupabaseHistory: boolean;
  appliedCount: number;
  /** The ids of the project's files that it has applied or begun. */
  knownIds: string[];
  /** How many of the project's files it has applied with the same checksum, or has half applied. */
  matchCount: number;
  isAppliedByThisRole: boolean;
}

const FORMAT_1 = {
  histories: `(select 1 as id, null::text as project, '{}'::text[] as schemas, null::text as location,
    true as shares_supabase_history)`,
  belongs: 'true',
};
const CURRENT = { histories: '_sbt.histories', belongs: 'history_id = h.id' };

export async function readHistories(
  adapter: Adapter,
  format: number,
  { files = [], tenantSchema }: ProjectIdentity,
): Promise<StoredHistory[]> {
  if (format === 0) return [];
  const { histories, belongs } = format === 1 ? FORMAT_1 : CURRENT;
  const rows = await adapter.query<StoredHistory>(
    `select h.id, project, schemas, location, shares_supabase_history as "sharesSupabaseHistory", compared.*
     from ${histories} h, lateral (
       select count(*)::int as "appliedCount",
         coalesce(array_agg(file.id) filter (where file.id is not null), '{}') as "knownIds",
         count(*) filter (where file.checksum = coalesce(m.checksum, file.checksum))::int as "matchCount",
         coalesce(bool_or(m.applied_by = session_user), false) as "isAppliedByThisRole"
       from (select id, checksum, applied_by from _sbt.migrations where ${belongs}
         union all select migration_id, null, null from _sbt.progress where ${belongs}) m
       left join unnest($1::text[], $2::text[]) file (id, checksum) using (id)) compared
     where $3::text is null or schemas = '{}' or $3 = any(schemas) order by h.id`,
    [files.map(({ id }) => id), files.map(({ checksum }) => checksum), tenantSchema ?? null],
  );
  return rows.map(withoutNulls);
}
