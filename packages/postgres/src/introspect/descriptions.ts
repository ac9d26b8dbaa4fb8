import { type Dependency, extensionId, memberId, type ObjectKind, objectId, sortedBy } from '@sbtools/schema';
import {
  type Catalog,
  type CatalogName,
  CHOSEN_DEPENDENCIES,
  chosen,
  FIRST_USER_OID,
  groupBy,
  present,
  typeOf,
} from './catalog.js';
import { otherObjectId } from './other-kinds.js';

type Rows = Catalog['rows'];

const COMMENTS = `
  select classoid::regclass::text as catalog, objoid as oid, objsubid as "column", description
  from pg_description where (objoid >= ${FIRST_USER_OID} or classoid = 'pg_namespace'::regclass)
    and ${chosen('objoid')}`;

// A view depends through its rule, a column through its default, and a publication through its list of tables.
const EDGES = `
  select coalesce(holder[1], classid)::regclass::text as catalog, coalesce(holder[2], objid) as oid,
    coalesce(holder[3]::int, objsubid) as "column", refclassid::regclass::text as "refCatalog", refobjid as "refOid",
    case when refobjsubid > 0 then (select attname from pg_attribute where attrelid = refobjid and attnum = refobjsubid) end as "refColumn"
  from (
    select *, case classid
      when 'pg_rewrite'::regclass then (select array['pg_class'::regclass::oid, ev_class] from pg_rewrite where oid = objid and rulename = '_RETURN')
      when 'pg_attrdef'::regclass then (select array['pg_class'::regclass::oid, adrelid, adnum::oid] from pg_attrdef where oid = objid)
      when 'pg_publication_rel'::regclass then (select array['pg_publication'::regclass::oid, prpubid] from pg_publication_rel where oid = objid)
    end as holder
    from ${CHOSEN_DEPENDENCIES} d
    where refobjid >= ${FIRST_USER_OID} and deptype in ('n', 'a')
      and refclassid not in ('pg_namespace'::regclass, 'pg_publication'::regclass)
    offset 0) edge
  where holder is null or refobjid <> holder[2] or refobjsubid <> holder[3]::int`;

/** What can be depended on. An array, a multirange or a row type stands for the type or relation behind it. */
const REFERENTS = `
  with referent as (
    select distinct refclassid as class, refobjid as oid from ${CHOSEN_DEPENDENCIES}
    where refobjid >= ${FIRST_USER_OID} and deptype in ('n', 'a') and refclassid <> 'pg_namespace'::regclass
  )
  select r.class::regclass::text as catalog, r.oid, coalesce(self.extname, e.extname) as extension, n.nspname as schema,
    coalesce(c.relname, t.typname, p.proname, con.conname) as name, c.relkind as "relationKind",
    (select relname from pg_class where oid = con.conrelid) as "table",
    (select array_agg(format_type(type, null) order by position)
       from unnest(p.proargtypes::oid[]) with ordinality argument (type, position)) as "argumentTypes",
    case when n.oid is null or t.typtype in ('b', 'p') then (pg_identify_object(r.class, coalesce(t.oid, r.oid), 0)).identity end as identity
  from referent r
  left join pg_type named on r.class = 'pg_type'::regclass and named.oid = r.oid
  left join pg_type element on element.oid = named.typelem and element.typarray = named.oid
  left join pg_range multi on multi.rngmultitypid = coalesce(element.oid, named.oid)
  left join pg_type t on t.oid = coalesce(multi.rngtypid, element.oid, named.oid)
  left join pg_class c on c.oid = case when r.class = 'pg_class'::regclass then r.oid else t.typrelid end
  left join pg_proc p on r.class = 'pg_proc'::regclass and p.oid = r.oid
  left join pg_constraint con on r.class = 'pg_constraint'::regclass and con.oid = r.oid
  left join pg_namespace n on n.oid = coalesce(c.relnamespace, t.typnamespace, p.pronamespace, con.connamespace)
  left join pg_extension self on r.class = 'pg_extension'::regclass and self.oid = r.oid
  left join pg_depend member on member.deptype = 'e' and member.classid = r.class and member.objid = coalesce(t.oid, r.oid)
  left join pg_extension e on e.oid = member.refobjid`;

interface Place {
  catalog: CatalogName;
  oid: number;
  column: number;
}

interface Edge extends Place {
  refCatalog: CatalogName;
  refOid: number;
  refColumn: string | null;
}

interface Referent {
  catalog: CatalogName;
  oid: number;
  extension: string | null;
  schema: string;
  name: string;
  relationKind: string | null;
  table: string | null;
  argumentTypes: string[] | null;
  identity: string | null;
}

const RELATION_KINDS: Readonly<Record<string, ObjectKind>> = {
  v: 'view',
  m: 'view',
  S: 'sequence',
  i: 'index',
  I: 'index',
  c: 'type',
};

function dependencyOn(referent: Referent): Dependency | undefined {
  const { catalog, extension, schema, name, relationKind, table, identity } = referent;
  if (extension !== null) return { kind: 'extension', id: extensionId(extension) };
  if (identity !== null) {
    const id = otherObjectId(catalog, identity);
    return id === undefined ? undefined : { kind: 'other', id };
  }
  const id = objectId(schema, name);
  if (relationKind !== null) return { kind: RELATION_KINDS[relationKind] ?? 'table', id };
  if (catalog === 'pg_proc') return { kind: 'function', id: `${id}(${(referent.argumentTypes ?? []).map(typeOf)})` };
  if (catalog === 'pg_type') return { kind: 'type', id };
  return table === null ? undefined : { kind: 'constraint', id: memberId(schema, table, name) };
}

const keyOf = (catalog: CatalogName, oid: number, column = 0): string => `${catalog} ${oid} ${column}`;
const orderOf = ({ kind, id, column }: Dependency): string => `${kind}\0${id}\0${column ?? ''}`;

/** Reads every comment and dependency at once, so that no other query has to look them up row by row. */
export async function readDescriptions(rows: Rows): Promise<Catalog['describe']> {
  const comments = new Map<string, string>();
  for (const { catalog, oid, column, description } of await rows<Place & { description: string }>(COMMENTS)) {
    comments.set(keyOf(catalog, oid, column), description);
  }
  const referents = new Map(
    (await rows<Referent>(REFERENTS)).map((referent) => [
      keyOf(referent.catalog, referent.oid),
      dependencyOn(referent),
    ]),
  );
  const edges = groupBy(
    await rows<Edge>(EDGES),
    ({ oid }) => oid,
    (edge) => edge,
  );
  const dependencyOf = ({ refCatalog, refOid, refColumn }: Edge): Dependency | undefined => {
    const whole = referents.get(keyOf(refCatalog, refOid));
    return whole && refColumn !== null && whole.kind !== 'extension' ? { ...whole, column: refColumn } : whole;
  };
  return (catalog, oid, column = 0) => {
    const found: Dependency[] = [];
    for (const edge of edges.get(oid) ?? []) {
      const dependency = edge.column === column && edge.catalog === catalog && dependencyOf(edge);
      if (dependency) found.push(dependency);
    }
    const comment = comments.size > 0 ? comments.get(keyOf(catalog, oid, column)) : undefined;
    const distinct =
      found.length > 1
        ? sortedBy(new Map(found.map((each) => [orderOf(each), each])), ([order]) => order).map(([, each]) => each)
        : found;
    return present({ comment, dependsOn: distinct });
  };
}
