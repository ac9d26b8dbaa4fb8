// How the objects that a transaction changed are found without reading the schema. They run inside it.

const FIRST_USER_OID = 16384;

/** Counts can be left over from earlier transactions, which at worst causes a needless read. */
const wasWritten = (table: string): string =>
  `pg_stat_get_xact_tuples_inserted(${table}) + pg_stat_get_xact_tuples_updated(${table})
    + pg_stat_get_xact_tuples_deleted(${table}) > 0`;

/** The catalogs whose changes can be traced to a relation, a routine or a type, or that the graph leaves out. */
const TRACED = `'{pg_class,pg_attribute,pg_attrdef,pg_constraint,pg_index,pg_inherits,pg_partitioned_table,pg_sequence,
  pg_policy,pg_trigger,pg_rewrite,pg_proc,pg_aggregate,pg_type,pg_enum,pg_depend,pg_shdepend,pg_description,
  pg_statistic,pg_statistic_ext_data,pg_largeobject,pg_largeobject_metadata}'::regclass[]::oid[]`;

/** An expression: the tables in which a write means that the whole schema must be read again. */
export const UNTRACED = `array(select oid from pg_class where relnamespace = 'pg_catalog'::regnamespace and relkind = 'r' and oid <> all(${TRACED})
      union all select c.oid from pg_class c join pg_namespace n on n.oid = c.relnamespace
        where n.nspname = 'storage' and c.relname = 'buckets'
      union all select distinct 'pg_rewrite'::regclass::oid from pg_rewrite
        where oid >= ${FIRST_USER_OID} and rulename <> '_RETURN')`;

/** What the other queries need to know, read along with a whole schema. */
export const CATALOG_INDEX = `
  select
    ${UNTRACED} as untraced,
    (select json_agg(json_build_array(oid::int8, nspname)) from pg_namespace) as schemas,
    (select json_agg(json_build_array(oid::int8, kind, schema::int8, name)) from (
      select oid, 'relation' as kind, relnamespace as schema, relname as name from pg_class
        where oid >= ${FIRST_USER_OID} and relkind in ('r', 'p', 'f', 'v', 'm', 'S')
      union all select oid, 'routine', pronamespace, proname from pg_proc where oid >= ${FIRST_USER_OID}
      union all select oid, 'type', typnamespace, typname from pg_type
        where oid >= ${FIRST_USER_OID} and typtype in ('e', 'd', 'r', 'c')) named) as objects,
    current_setting('track_counts')::boolean as "isCounting"`;

/** DDL locks what it changes until the end of the transaction. Only routines are changed without a lock. */
const LOCKED = `
  select case locktype when 'relation' then relation else objid end as oid, classid from pg_lock_status()
  where pid = pg_backend_pid() and locktype in ('relation', 'object')
    and mode not in ('AccessShareLock', 'RowShareLock', 'RowExclusiveLock')
  union all select oid, null from pg_proc where (select ${wasWritten("'pg_proc'::regclass")})
    and oid >= ${FIRST_USER_OID} and age(xmin) <= 0`;

/** Grants and most changes to types take no lock either. Their rows are found by their transaction id. */
export const REWRITTEN = `
  select unnest($1) as oid
  union select oid from pg_class where age(xmin) <= 0
  union select attrelid from pg_attribute 
    where (select pg_stat_get_xact_tuples_updated('pg_attribute'::regclass) > 0) and age(xmin) <= 0
  union select oid from pg_type where oid >= ${FIRST_USER_OID} and (typtype = 'd' or age(xmin) <= 0)
  union select enumtypid from pg_enum where age(xmin) <= 0`;

/** A new name shows in the definitions of whatever is bound to the object, or to its parts. */
export const DEPENDANTS = `
  with recursive reached (oid, classid, spreads) as (
    select oid, null::oid, true from (select unnest($1) as oid union select oid from (${LOCKED}) locked) changed
    union
    select d.objid, d.classid, d.deptype in ('i', 'a') or d.classid in ('pg_type'::regclass, 'pg_proc'::regclass)
    from reached, lateral (select * from pg_depend where refobjid = reached.oid
      and refclassid = any('{pg_class,pg_type,pg_proc,pg_constraint}'::regclass[]::oid[]) offset 0) d
    where reached.spreads)
  select oid, classid <> all(${TRACED}) as "isUntraced" from reached`;

const lookUp = (select: string, catalog: string, key: string, list: string, condition = 'true'): string =>
  `select ${select} from ${catalog} where ${key} = any(${list}) and ${condition}`;

const member = (catalog: string, key: string, condition?: string): string =>
  lookUp(`'${catalog}', oid, null, null`, catalog, key, 'relations', condition);

export interface TouchedRow {
  kind: string;
  oid: number;
  schema: number | null;
  name: string | null;
}

/**
 * From the locked objects and those in $1: each one itself, which may be gone, the relation, routine or type that it
 * belongs to, and that one's members. A row of the kind `untraced` says that this is not all. $2 is `untraced` above.
 */
export const TOUCHED = `
  with changed as materialized (select unnest($1) as oid, null::oid as classid union all ${LOCKED}),
  direct as materialized (select array(select distinct oid from changed) as oids),
  holder as materialized (
    select oids || array(
      ${lookUp('indrelid', 'pg_index', 'indexrelid', 'oids')}
      union all ${lookUp('polrelid', 'pg_policy', 'oid', 'oids')}
      union all ${lookUp('tgrelid', 'pg_trigger', 'oid', 'oids')}
      union all ${lookUp('greatest(conrelid, contypid)', 'pg_constraint', 'oid', 'oids')}
      union all ${lookUp('adrelid', 'pg_attrdef', 'oid', 'oids')}
      union all ${lookUp('ev_class', 'pg_rewrite', 'oid', 'oids')}
      union all ${lookUp('typrelid', 'pg_type', 'oid', 'oids')}
      union all ${lookUp('reltype', 'pg_class', 'oid', 'oids', "relkind = 'c'")}
      union all ${lookUp('refobjid', 'pg_depend', 'objid', 'oids', "classid = 'pg_class'::regclass and deptype = 'i'")}
    ) as relations from direct)
  select 'changed' as kind, oid, null::oid as schema, null::text as name from changed
  union all select 'untraced', null, null, null from changed where classid <> all(${TRACED})
  union all select 'untraced', null, null, null from unnest($2) catalog where ${wasWritten('catalog')}
  union all select found.* from holder, lateral (
    ${lookUp("case relkind when 'S' then 'pg_sequence' else 'pg_class' end, oid, relnamespace, relname::text", 'pg_class', 'oid', 'relations', "relkind in ('r', 'p', 'f', 'v', 'm', 'S', 'c')")}
    union all ${lookUp("'pg_proc', oid, pronamespace, proname", 'pg_proc', 'oid', 'relations')}
    union all ${lookUp("case when typtype in ('b', 'p') then 'untraced' else 'pg_type' end, oid, typnamespace, typname", 'pg_type', 'oid', 'relations', "typelem = 0 and (typrelid = 0 or (select relkind from pg_class where oid = typrelid) = 'c')")}
    union all ${lookUp("'pg_index', indexrelid, null, null", 'pg_index', 'indrelid', 'relations', 'not indisprimary')}
    union all ${lookUp("case rulename when '_RETURN' then 'pg_rewrite' else 'untraced' end, oid, null, null", 'pg_rewrite', 'ev_class', 'relations')}
    union all ${member('pg_constraint', 'conrelid', 'conrelid <> 0')}
    union all ${member('pg_constraint', 'contypid', 'contypid <> 0')}
    union all ${member('pg_attrdef', 'adrelid')}
    union all ${member('pg_policy', 'polrelid')}
    union all ${member('pg_trigger', 'tgrelid', 'not tgisinternal')}
    union all select 'pg_sequence', objid, null, null from pg_attribute, lateral (
      select * from pg_depend where refclassid = 'pg_class'::regclass and refobjid = attrelid and refobjsubid = attnum offset 0) d
    where attrelid = any(relations) and attnum > 0 and attidentity <> '' and deptype = 'i' and classid = 'pg_class'::regclass
  ) found`;
