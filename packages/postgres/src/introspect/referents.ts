import { type Dependency, extensionId, memberId, type ObjectKind, objectId } from '@sbtools/schema';
import { type CatalogName, FILTERED_DEPENDENCIES, FIRST_USER_OID, globalName, typeOf } from './catalog.js';
import { otherObjectId } from './other-kinds.js';

const ELEMENT = `case when named.typsubscript = 'array_subscript_handler'::regproc then named.typelem else named.oid end`;

/** What can be depended on. An array, a multirange or a row type stands for the type or relation behind it. */
export const REFERENTS = `
  select r.class::regclass::text as catalog, r.oid,
    case when r.class = 'pg_extension'::regclass then ${globalName('pg_extension', 'r.oid')}
      else (select ${globalName('pg_extension', 'member.refobjid')} from pg_depend member
        where member.deptype = 'e' and member.classid = r.class and member.objid = coalesce(t.oid, r.oid)) end as extension,
    case when t.typtype in ('b', 'p') or r.class <> all('{pg_class,pg_type,pg_proc,pg_constraint}'::regclass[]::oid[])
      then (pg_identify_object(r.class, coalesce(t.oid, r.oid), 0)).identity end as identity,
    case when t.typrelid <> 0 then to_json(pg_identify_object_as_address('pg_class'::regclass, t.typrelid, 0))
      when t.oid is null then to_json(pg_identify_object_as_address(r.class, r.oid, 0))
      else json_build_object('type', 'type', 'object_names', array[${globalName('pg_namespace', 't.typnamespace')}, t.typname::text])
    end as address
  from (
    select distinct refclassid as class, refobjid as oid from ${FILTERED_DEPENDENCIES}
    where refobjid >= ${FIRST_USER_OID} and deptype in ('n', 'a') and refclassid <> 'pg_namespace'::regclass) r
  left join pg_type t on t.oid = case when r.class = 'pg_type'::regclass then (
    select coalesce((select rngtypid from pg_range where rngmultitypid = ${ELEMENT}), ${ELEMENT})
    from pg_type named where named.oid = r.oid) end`;

export interface Referent {
  catalog: CatalogName;
  oid: number;
  extension: string | null;
  /** For a kind that the graph keeps among its other objects. */
  identity: string | null;
  /** As `pg_identify_object_as_address` gives it. */
  address: { type: string; object_names: string[] | null; object_args?: string[] | null };
}

/** By the type of the address. */
const KINDS: Readonly<Record<string, ObjectKind>> = {
  table: 'table',
  'foreign table': 'table',
  view: 'view',
  'materialized view': 'view',
  sequence: 'sequence',
  index: 'index',
  'composite type': 'type',
  type: 'type',
};

export function dependencyOn({ catalog, extension, identity, address }: Referent): Dependency | undefined {
  if (extension !== null) return { kind: 'extension', id: extensionId(extension) };
  if (identity !== null) {
    const id = otherObjectId(catalog, identity);
    return id === undefined ? undefined : { kind: 'other', id };
  }
  const [schema, name, member = ''] = address.object_names ?? [];
  // It has just been dropped, or the catalog holds a dependency on nothing.
  if (!schema || name === undefined) return undefined;
  const id = objectId(schema, name);
  if (catalog === 'pg_proc') {
    const types = (address.object_args ?? []).map((type) => typeOf(type.replace(/^pg_catalog\./, '')));
    return { kind: 'function', id: `${id}(${types})` };
  }
  if (address.type === 'table constraint') return { kind: 'constraint', id: memberId(schema, name, member) };
  const kind = KINDS[address.type];
  return kind && { kind, id };
}
