import type { Adapter } from '@sbtools/postgres';
import { normalizeTypeName } from '@sbtools/schema';
import { conversionLoss } from '@sbtools/sql/types';
import type { Destruction, PlannedStep } from '../migration.js';

// What a statement has really destroyed, read from the catalog before and after it.

interface Relation {
  oid: number;
  schema: string;
  name: string;
  /** `S` is a sequence, and `c` a composite type. */
  relkind: string;
  /** TRUNCATE changes it, and so does a rewrite. */
  filenode: number;
  /** What a rewrite can be for, besides the columns. */
  storage: string;
  isEmptyFile: boolean;
  deletedRows: number;
  parents: number[];
  columns: { number: number; name: string; type: string; typeId: string; isGenerated: boolean }[];
  /** For a sequence, the table and the column number that own it. */
  owner: [oid: number, column: number] | null;
}

export interface CatalogChange {
  before: Relation[];
  after: Relation[];
  /** The rows that the session had deleted from each table beforehand. Absent when deletes are not looked for. */
  deletedBefore?: Map<number, number>;
}

const FIRST_USER_OID = 16384;

/** Members of an extension are the extension's to drop. */
const relationsWhere = (condition: string, isEmptyFile = 'false'): string => `
  select c.oid, n.nspname as schema, c.relname as name, c.relkind::text, c.relfilenode as filenode,
    pg_catalog.concat_ws(' ', c.relpersistence, c.reltablespace, c.relam) as storage, ${isEmptyFile} as "isEmptyFile",
    pg_catalog.pg_stat_get_xact_tuples_deleted(c.oid)::float8 as "deletedRows",
    pg_catalog.to_json(array(select inhparent::int8 from pg_catalog.pg_inherits where inhrelid = c.oid)) as parents,
    pg_catalog.to_json(array(
      select pg_catalog.json_build_object('number', attnum, 'name', attname, 'isGenerated', attgenerated <> '',
        'type', pg_catalog.format_type(atttypid, atttypmod), 'typeId', pg_catalog.concat_ws(' ', atttypid, atttypmod))
      from pg_catalog.pg_attribute where attrelid = c.oid and attnum > 0 and not attisdropped)) as columns,
    (select pg_catalog.json_build_array(refobjid::int8, refobjsubid) from pg_catalog.pg_depend
     where classid = c.tableoid and objid = c.oid and deptype in ('a', 'i') and refobjsubid > 0 limit 1) as owner
  from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  where ${condition} and c.oid >= ${FIRST_USER_OID} and c.relkind in ('r', 'p', 'S', 'c') and c.relpersistence <> 't'
    and n.nspname <> '_sbt'
    and not exists (select from pg_catalog.pg_depend where classid = c.tableoid and objid = c.oid and deptype = 'e')`;

/** Whatever drops, empties or converts a relation holds this lock on it until the transaction ends. */
const lockedHere = (modes: string): string => `c.oid = any(array(select relation from pg_catalog.pg_lock_status()
  where pid = pg_catalog.pg_backend_pid() and locktype = 'relation' and mode in (${modes})))`;

const DELETED = `
  select oid, pg_catalog.pg_stat_get_xact_tuples_deleted(oid)::float8 as count from pg_catalog.pg_class
  where oid >= ${FIRST_USER_OID} and relkind = 'r' and pg_catalog.pg_stat_get_xact_tuples_deleted(oid) > 0`;

const CURSOR = 'sbt_catalog_before';

/**
 * Runs `work` in the open transaction. A cursor sees the catalog as it was when it was declared, but is only evaluated
 * when it is read, so it gives the earlier state of just those relations that `work` has locked.
 */
export async function watchingCatalog(
  adapter: Adapter,
  countsDeletes: boolean,
  work: () => Promise<void>,
): Promise<CatalogChange> {
  const modes = countsDeletes ? "'AccessExclusiveLock', 'RowExclusiveLock'" : "'AccessExclusiveLock'";
  const declare = `declare ${CURSOR} no scroll cursor for ${relationsWhere(lockedHere(modes))}`;
  const deleted = (await adapter.exec(countsDeletes ? `${declare}; ${DELETED}` : declare)).rows() as {
    oid: number;
    count: number;
  }[];
  await work();
  const before = (await adapter.exec(`fetch all from ${CURSOR}`)).rows() as Relation[];
  const oids = `c.oid = any('{${before.map(({ oid }) => oid).join(',')}}'::oid[])`;
  const now = before.length > 0 ? relationsWhere(oids, 'pg_catalog.pg_relation_size(c.oid) = 0') : '';
  const after = (await adapter.exec(`close ${CURSOR}; ${now}`)).rows() as Relation[];
  const deletedBefore = countsDeletes ? new Map(deleted.map(({ oid, count }) => [oid, count])) : undefined;
  return { before, after, deletedBefore };
}

/** The same for work that commits, which releases its locks. It reads every relation. */
export async function comparingCatalog(adapter: Adapter, work: () => Promise<void>): Promise<CatalogChange> {
  const before = await adapter.query<Relation>(relationsWhere('true'));
  await work();
  return { before, after: await adapter.query<Relation>(relationsWhere('true')) };
}

const NO_USER_TYPES = { type: (): undefined => undefined };

const narrows = (from: string, to: string): boolean =>
  conversionLoss(normalizeTypeName(from), normalizeTypeName(to), NO_USER_TYPES) === 'loses';

function destroyedIn(
  old: Relation,
  now: Relation | undefined,
  change: CatalogChange,
  step: PlannedStep,
): Destruction[] {
  const place = { schema: old.schema, table: old.name };
  if (old.relkind === 'S') {
    const [table, number] = old.owner ?? [];
    const owner = change.after.find(({ oid }) => oid === table);
    const goesWithOwner =
      change.before.some(({ oid }) => oid === table) && !owner?.columns.some((column) => column.number === number);
    return now || goesWithOwner ? [] : [{ kind: 'dropSequence', ...place }];
  }
  if (old.relkind === 'c') {
    // A type that is dropped whole takes its columns with it, and those are found in their tables.
    const gone = old.columns.filter(({ number }) => now?.columns.every((column) => column.number !== number));
    return gone.map(({ name }) => ({ kind: 'dropAttribute', ...place, column: name }));
  }
  if (!now) return [{ kind: 'dropTable', ...place }];

  const found: Destruction[] = [];
  const oldNumbers = new Set(old.columns.map(({ number }) => number));
  let mayBeRewritten = old.storage !== now.storage || now.columns.some(({ number }) => !oldNumbers.has(number));
  for (const { number, name: column, type, typeId, isGenerated } of old.columns) {
    const same = now.columns.find((each) => each.number === number);
    mayBeRewritten ||= same !== undefined && same.typeId !== typeId;
    if (isGenerated || column.startsWith('_sbt_tmp_')) continue;
    if (!same) found.push({ kind: 'dropColumn', ...place, column });
    else if (same.typeId !== typeId && (narrows(type, same.type) || /\busing\b/i.test(step.sql)))
      found.push({ kind: 'narrowColumn', ...place, column });
  }
  mayBeRewritten ||= /\b(cluster|using|expression)\b/i.test(step.sql) && !/\btruncate\b/i.test(step.sql);
  if (old.filenode !== now.filenode && (now.isEmptyFile || !mayBeRewritten))
    return [{ kind: 'truncate', ...place }, ...found];

  // An UPDATE that moves a row to another partition counts as a delete.
  const countsDeletes = change.deletedBefore && (old.parents.length === 0 || /\bdelete\b/i.test(step.sql));
  const hasDeleted = countsDeletes && now.deletedRows > (change.deletedBefore?.get(old.oid) ?? 0);
  return hasDeleted ? [{ kind: 'deleteRows', ...place }, ...found] : found;
}

/** Whether losing `whole` includes losing `part`, if both are of one table. */
function includes(whole: Destruction, part: Destruction): boolean {
  if (whole.kind === 'dropTable') return true;
  if (whole.kind === 'truncate') return part.kind === 'truncate' || part.kind === 'deleteRows';
  return whole.column === part.column && (whole.kind === part.kind || whole.kind === 'dropColumn');
}

/** What the step destroyed beyond `foreseen`. A parent table stands for its partitions and children. */
export function unforeseenIn(
  change: CatalogChange,
  step: PlannedStep,
  foreseen: readonly Destruction[],
): Destruction[] {
  const before = new Map(change.before.map((relation) => [relation.oid, relation]));
  const after = new Map(change.after.map((relation) => [relation.oid, relation]));
  const found = new Map(change.before.map((old) => [old, destroyedIn(old, after.get(old.oid), change, step)]));
  const parentsOf = ({ parents }: Relation): Relation[] => parents.flatMap((oid) => before.get(oid) ?? []);
  function isCovered(loss: Destruction, relation: Relation): boolean {
    const own = foreseen.filter(({ schema, table }) => schema === relation.schema && table === relation.name);
    if (own.some((whole) => includes(whole, loss))) return true;
    return parentsOf(relation).some(
      (parent) => found.get(parent)?.some((whole) => includes(whole, loss)) || isCovered(loss, parent),
    );
  }
  return [...found].flatMap(([relation, losses]) => losses.filter((loss) => !isCovered(loss, relation)));
}

export function describeDestruction({ kind, schema, table, column }: Destruction): string {
  const name = [schema, table, column].filter((part) => part !== undefined).join('.');
  const verbs = {
    dropTable: 'drops the table',
    dropColumn: 'drops the column',
    dropAttribute: 'drops the attribute',
    dropSequence: 'drops the sequence',
    narrowColumn: 'narrows the type of',
    truncate: 'empties',
    deleteRows: 'deletes rows from',
  };
  return `${verbs[kind]} ${name}`;
}
