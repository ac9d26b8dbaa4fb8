import { type Dependency, sortedBy } from '@sbtools/schema';
import { groupBy } from '@sbtools/sdk/group-by';
import {
  type Catalog,
  type CatalogName,
  FILTERED_DEPENDENCIES,
  FIRST_USER_OID,
  oidFilter,
  present,
} from './catalog.js';
import { dependencyOn, REFERENTS, type Referent } from './referents.js';

type Rows = Catalog['rows'];

const COMMENTS = `
  select classoid::regclass::text as catalog, objoid as oid, objsubid as "column", description
  from pg_description where (objoid >= ${FIRST_USER_OID} or classoid = 'pg_namespace'::regclass)
    and ${oidFilter('objoid')}`;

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
    from ${FILTERED_DEPENDENCIES} d
    where refobjid >= ${FIRST_USER_OID} and deptype in ('n', 'a')
      and refclassid not in ('pg_namespace'::regclass, 'pg_publication'::regclass)
    offset 0) edge
  where holder is null or refobjid <> holder[2] or refobjsubid <> holder[3]::int`;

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
