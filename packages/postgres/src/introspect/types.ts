import type { UserType } from '@sbtools/schema';
import { type Catalog, identityOf, isStandalone, oidFilter, present, typeOf, USER_SCHEMAS } from './catalog.js';
import { accessColumns, type OwnedRow, ownedObject } from './privileges.js';
import type { Parts } from './relations.js';

const TYPES = `
  select t.oid, n.nspname as schema, t.typname as name, ${accessColumns('t.typowner', 't.typacl', "'T'")},
    t.typtype as kind, t.typrelid as relation,
    array(select enumlabel::text from pg_enum where enumtypid = t.oid order by enumsortorder) as labels,
    format_type(base.oid, t.typtypmod) as "baseType", not t.typnotnull as nullable,
    pg_get_expr(t.typdefaultbin, 0) as "default",
    case when coalesce(r.rngcollation, t.typcollation) <> base.typcollation
      then ${identityOf('pg_collation', 'coalesce(r.rngcollation, t.typcollation)')} end as collation,
    case when not class.opcdefault then format('%s.%I', class.opcnamespace::regnamespace, class.opcname) end as "operatorClass",
    nullif(r.rngcanonical, 0)::regproc::text as canonical, nullif(r.rngsubdiff, 0)::regproc::text as "subtypeDiff",
    format_type(r.rngmultitypid, null) as multirange
  from pg_type t
  join pg_namespace n on n.oid = t.typnamespace
  left join pg_range r on r.rngtypid = t.oid
  left join pg_opclass class on class.oid = r.rngsubopc
  left join pg_type base on base.oid = coalesce(r.rngsubtype, t.typbasetype)
  where t.typnamespace = any(${USER_SCHEMAS}) and t.typtype in ('e', 'd', 'c', 'r') and ${isStandalone('pg_type', 't.oid')}
    and ${oidFilter('t.oid', 'pg_type')}`;

interface TypeRow extends OwnedRow {
  kind: 'e' | 'd' | 'c' | 'r';
  relation: number;
  labels: string[];
  baseType: string;
  nullable: boolean;
  default: string | null;
  collation: string | null;
  operatorClass: string | null;
  canonical: string | null;
  subtypeDiff: string | null;
  multirange: string;
}

export async function readTypes(catalog: Catalog, parts: Parts): Promise<UserType[]> {
  return (await catalog.rows<TypeRow>(TYPES)).map((row): UserType => {
    const type = ownedObject(catalog, 'pg_type', row);
    const collation = row.collation?.replace(/^pg_catalog\./, '');
    switch (row.kind) {
      case 'e':
        return { ...type, kind: 'enum', labels: row.labels };
      case 'c':
        return { ...type, kind: 'composite', attributes: parts.columns.get(row.relation) ?? [] };
      case 'd':
        return {
          ...type,
          kind: 'domain',
          baseType: typeOf(row.baseType),
          nullable: row.nullable,
          constraints: parts.constraints.get(row.oid) ?? [],
          ...present({ default: row.default, collation }),
        };
      default: {
        const optional = {
          subtype_opclass: row.operatorClass,
          canonical: row.canonical,
          subtype_diff: row.subtypeDiff,
        };
        const options = { multirange_type_name: row.multirange, ...present({ ...optional, collation }) };
        return { ...type, kind: 'range', subtype: typeOf(row.baseType), options };
      }
    }
  });
}
