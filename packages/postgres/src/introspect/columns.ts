import { type Column, defaultNotNullName, supports } from '@sbtools/schema';
import { groupBy } from '@sbtools/sdk/group-by';
import { type Catalog, identityOf, isUserRelation, oidFilter, parseOptions, present, typeOf } from './catalog.js';
import { parseAcl } from './privileges.js';

const NOT_NULL = `case when a.attnotnull then (
  select json_build_object('table', c.relname, 'name', n.conname, 'notValid', not n.convalidated, 'noInherit', n.connoinherit,
    'comment', (select description from pg_description where objoid = n.oid and classoid = 'pg_constraint'::regclass))
  from pg_constraint n where n.conrelid = a.attrelid and n.contype = 'n' and n.conkey[1] = a.attnum) end`;

// Some builds of PostgreSQL keep bookkeeping of their own in `attoptions`. Only the options that users set are schema.
// A default names no column, and is printed sooner without its table.
const columnsQuery = (version: number): string => `
  select a.attrelid as relation, a.attnum as number, a.attname as name, format_type(a.atttypid, a.atttypmod) as type,
    not a.attnotnull as nullable, pg_get_expr(d.adbin, case when a.attgenerated = '' then 0 else d.adrelid end) as expression, a.attgenerated <> '' as "isGenerated",
    a.attgenerated = 'v' as virtual, ${supports(version, 'notNullConstraints') ? NOT_NULL : 'null'} as "notNull",
    case a.attidentity when 'a' then 'always' when 'd' then 'by_default' end as identity,
    case when a.attcollation <> t.typcollation then ${identityOf('pg_collation', 'a.attcollation')} end as collation,
    case nullif(a.attstorage, t.typstorage)
      when 'p' then 'plain' when 'e' then 'external' when 'x' then 'extended' when 'm' then 'main' end as storage,
    case a.attcompression when 'p' then 'pglz' when 'l' then 'lz4' end as compression,
    nullif(a.attstattarget, -1) as statistics,
    coalesce(a.attfdwoptions, case when a.attoptions is not null
      then array(select entry from unnest(a.attoptions) entry where entry like 'n_distinct%') end) as options,
    a.attacl::text[] as acl, not a.attislocal as inherited
  from pg_class c
  join pg_attribute a on a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped
  join pg_type t on t.oid = a.atttypid
  left join pg_attrdef d on d.adrelid = a.attrelid and d.adnum = a.attnum
  where c.relkind in ('r', 'p', 'f', 'v', 'm', 'c') and ${isUserRelation('c')} and ${oidFilter('c.oid', 'pg_class')}
  order by a.attrelid, a.attnum`;

interface ColumnRow {
  relation: number;
  number: number;
  name: string;
  type: string;
  nullable: boolean;
  expression: string | null;
  isGenerated: boolean;
  virtual: boolean;
  notNull: { table: string; name: string; notValid: boolean; noInherit: boolean; comment: string | null } | null;
  identity: Column['identity'] | null;
  collation: string | null;
  storage: Column['storage'] | null;
  compression: string | null;
  statistics: number | null;
  options: string[] | null;
  acl: string[] | null;
  inherited: boolean;
}

/** By relation oid and column number, as `oid.number`. */
export type IdentitySequences = ReadonlyMap<string, Column['identitySequence']>;

function notNullOf({ name: column, notNull }: ColumnRow): Column['notNull'] {
  if (!notNull) return undefined;
  const { table, name, ...flags } = notNull;
  const details = present({ name: name !== defaultNotNullName(table, column) && name, ...flags });
  return Object.keys(details).length > 0 ? details : undefined;
}

/** The columns of tables, views and composite types, by the relation's oid. */
export async function readColumns(catalog: Catalog, identities: IdentitySequences): Promise<Map<number, Column[]>> {
  const toColumn = (row: ColumnRow): Column => ({
    name: row.name,
    type: typeOf(row.type),
    nullable: row.nullable,
    ...present({
      default: !row.isGenerated && row.expression,
      generated: row.isGenerated && row.expression,
      virtual: row.virtual,
      notNull: notNullOf(row),
      identity: row.identity,
      identitySequence: row.identity && identities.get(`${row.relation}.${row.number}`),
      collation: row.collation?.replace(/^pg_catalog\./, ''),
      storage: row.storage,
      compression: row.compression,
      statistics: row.statistics,
      options: parseOptions(row.options),
      grants: row.acl && parseAcl(row.acl),
      inherited: row.inherited,
    }),
    ...catalog.describe('pg_class', row.relation, row.number),
  });
  return groupBy(await catalog.rows<ColumnRow>(columnsQuery(catalog.version)), (row) => row.relation, toColumn);
}
