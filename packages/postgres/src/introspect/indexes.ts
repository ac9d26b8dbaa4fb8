import type { Index } from '@sbtools/schema';
import { groupBy } from '@sbtools/sdk/group-by';
import {
  type Catalog,
  globalName,
  isStandalone,
  oidFilter,
  present,
  relationId,
  requireDefinition,
  USER_SCHEMAS,
} from './catalog.js';

// An index that backs a constraint is a part of it.
// The index of a partitioned table is invalid until every partition has its copy, which is no failed build.
const INDEXES = `
  select i.indexrelid as oid, i.indrelid as relation, c.relname as name, ${globalName('pg_am', 'c.relam')} as method, i.indisunique as "unique",
    array(
      select case when key.number = 0 then regexp_replace(pg_get_indexdef(i.indexrelid, key.position::int, false), '^[^(].*', '(\\&)')
        else (select attname::text from pg_attribute where attrelid = i.indrelid and attnum = key.number) end
      from unnest(i.indkey::int2[]) with ordinality key (number, position) order by key.position) as columns,
    i.indnkeyatts as "keyCount", pg_get_expr(i.indpred, i.indrelid) as predicate,
    pg_get_indexdef(i.indexrelid) as definition, not i.indisvalid and c.relkind = 'i' as invalid,
    case when c.relispartition then (select ${relationId('inhparent')} from pg_inherits where inhrelid = i.indexrelid) end as parent
  from pg_index i
  join pg_class c on c.oid = i.indexrelid
  where c.relnamespace = any(${USER_SCHEMAS}) and ${oidFilter('i.indexrelid', 'pg_index')}
    and ${isStandalone('pg_class', 'i.indexrelid', "'i'")}
  order by c.relname`;

interface IndexRow extends Pick<Index, 'name' | 'method' | 'unique' | 'columns'> {
  oid: number;
  relation: number;
  keyCount: number;
  predicate: string | null;
  definition: string | null;
  invalid: boolean;
  parent: string | null;
}

/** By the oid of the table or materialized view. */
export async function readIndexes(catalog: Catalog): Promise<Map<number, Index[]>> {
  const toIndex = ({
    name,
    method,
    unique,
    columns,
    keyCount,
    predicate,
    invalid,
    parent,
    ...row
  }: IndexRow): Index => ({
    name,
    method,
    unique,
    columns: columns.slice(0, keyCount),
    definition: requireDefinition(row.definition),
    ...present({ include: columns.slice(keyCount), predicate, invalid, parent }),
    ...catalog.describe('pg_class', row.oid),
  });
  return groupBy(await catalog.rows<IndexRow>(INDEXES), (row) => row.relation, toIndex);
}
