import type { Adapter } from '@sbtools/postgres';
import { qualifiedName } from '@sbtools/schema';

export interface LiveColumn {
  name: string;
  number: number;
  type: string;
  /** Without its length, so that a value too long for the column is an error and is not cut short. */
  castType: string;
  isGenerated: boolean;
  isVirtual: boolean;
  isAlwaysIdentity: boolean;
  /** Its type's equality operator, as SQL that needs no search path. */
  equals: string;
  /** The sequence that it owns, as SQL. */
  sequence: string | null;
}

/** A table as the catalog has it now. */
export interface LiveTable {
  oid: number;
  schema: string;
  name: string;
  isPartitioned: boolean;
  bytes: number;
  /** Row-level security is forced, and applies to the current role. */
  isRlsForced: boolean;
  columns: LiveColumn[];
  /** The sets of columns that tell its rows apart, the primary key first. */
  keys: string[][];
  /** The oids of the tables that inherit from it, other than partitions. */
  children: number[];
}

const SELECT = `
  select c.oid, n.nspname as schema, c.relname as name, c.relkind = 'p' as "isPartitioned",
    c.relforcerowsecurity and row_security_active(c.oid) as "isRlsForced",
    coalesce((select sum(pg_table_size(relid)) from pg_partition_tree(c.oid)), pg_table_size(c.oid))::float8 as bytes,
    coalesce((
      select json_agg(json_build_object('name', attname, 'number', attnum, 'type', format_type(atttypid, atttypmod),
        'castType', format_type(atttypid, -1), 'isGenerated', attgenerated <> '', 'isVirtual', attgenerated = 'v',
        'isAlwaysIdentity', attidentity = 'a',
        'equals', coalesce((select format('operator(%s.=)', oprnamespace::regnamespace) from pg_type t, pg_operator
          where t.oid = atttypid and oprname = '=' and oprleft = coalesce(nullif(typbasetype, 0), t.oid) and oprright = oprleft limit 1), '='),
        'sequence', pg_get_serial_sequence(c.oid::regclass::text, attname)) order by attnum)
      from pg_attribute where attrelid = c.oid and attnum > 0 and not attisdropped), '[]') as columns,
    coalesce((
      select json_agg(key.names order by i.indisprimary desc, i.indexrelid)
      from pg_index i, lateral (
        select json_agg(attname) as names, bool_and(attnotnull) as required from pg_attribute
        where attrelid = c.oid and attnum = any((i.indkey::int2[])[0:i.indnkeyatts - 1])) key
      where i.indrelid = c.oid and i.indisunique and i.indisvalid and i.indpred is null and i.indexprs is null and key.required),
      '[]') as keys,
    coalesce((select json_agg(inhrelid::bigint) from pg_inherits where inhparent = c.oid and c.relkind = 'r'), '[]') as children
  from pg_class c join pg_namespace n on n.oid = c.relnamespace
  where c.relkind in ('r', 'p') and c.relpersistence <> 't' and (c.oid = $1::oid or (n.nspname = $2 and c.relname = $3))`;

export async function liveTable(
  adapter: Adapter,
  which: number | { schema: string; table: string },
): Promise<LiveTable | undefined> {
  const params = typeof which === 'number' ? [which, null, null] : [null, which.schema, which.table];
  return (await adapter.query<LiveTable>(SELECT, params))[0];
}

/** The table's own rows: with its partitions', without its inheritance children's. */
export const ownRows = (table: LiveTable): string => `${table.isPartitioned ? '' : 'only '}${qualifiedName(table)}`;

/** A key that has none of these columns. */
export const survivingKey = (table: LiveTable, lost: readonly string[]): string[] | undefined =>
  table.keys.find((key) => !key.some((column) => lost.includes(column)));
