import { type Extension, type Grant, type MemberPrivileges, type SchemaGraph, sortedBy } from '@sbtools/schema';
import { groupBy } from '@sbtools/sdk/group-by';
import type { Adapter } from '../adapter.js';
import { FIRST_USER_OID } from './catalog.js';
import { otherObjectId } from './other-kinds.js';
import { parseAcl } from './privileges.js';

const EXTENSIONS = `
  select e.extname as name, e.extrelocatable as relocatable, exists (
      select from pg_depend d join pg_class c on c.oid = d.objid and c.relkind in ('r', 'p')
      where d.classid = 'pg_class'::regclass and d.refobjid = e.oid and d.deptype = 'e') as "hasTables"
  from pg_extension e`;

// As in pg_dump, a member's privileges count as far as they differ from `pg_init_privs`, or else from the built-in ones.
const MEMBER_PRIVILEGES = `
  select e.extname as extension, m.keyword || ' ' || m.name as target, pg_get_userbyid(m.owner) as owner, m.acl::text[] as acl,
    coalesce(i.initprivs, acldefault(m.acl_kind::"char", m.owner))::text[] as initial
  from (
    select tableoid as class, oid, case prokind when 'p' then 'PROCEDURE' else 'FUNCTION' end as keyword,
      oid::regprocedure::text as name, proowner as owner, proacl as acl, 'f' as acl_kind from pg_proc
    union all
    select tableoid, oid, case relkind when 'S' then 'SEQUENCE' else 'TABLE' end, oid::regclass::text, relowner, relacl,
      case relkind when 'S' then 's' else 'r' end from pg_class
    union all select tableoid, oid, 'TYPE', oid::regtype::text, typowner, typacl, 'T' from pg_type
    union all select tableoid, oid, 'SCHEMA', quote_ident(nspname), nspowner, nspacl, 'n' from pg_namespace
    union all select tableoid, oid, 'LANGUAGE', quote_ident(lanname), lanowner, lanacl, 'l' from pg_language
    union all select tableoid, oid, 'FOREIGN DATA WRAPPER', quote_ident(fdwname), fdwowner, fdwacl, 'F' from pg_foreign_data_wrapper
  ) m
  join pg_depend d on d.classid = m.class and d.objid = m.oid and d.deptype = 'e'
  join pg_extension e on e.oid = d.refobjid
  left join pg_init_privs i on i.classoid = m.class and i.objoid = m.oid and i.objsubid = 0
  where m.acl is not null`;

/** The catalogs of other objects that have an owner, with the prefix of their columns and their letter in `acldefault`. */
const OWNED: readonly [catalog: string, prefix: string, aclKind?: string][] = [
  ['pg_collation', 'coll'],
  ['pg_conversion', 'con'],
  ['pg_event_trigger', 'evt'],
  ['pg_foreign_data_wrapper', 'fdw', 'F'],
  ['pg_foreign_server', 'srv', 'S'],
  ['pg_language', 'lan', 'l'],
  ['pg_opclass', 'opc'],
  ['pg_operator', 'opr'],
  ['pg_opfamily', 'opf'],
  ['pg_statistic_ext', 'stx'],
  ['pg_ts_config', 'cfg'],
  ['pg_ts_dict', 'dict'],
];

const OWNERS = OWNED.map(
  ([catalog, prefix, aclKind]) => `
  select '${catalog}' as catalog, (pg_identify_object(tableoid, oid, 0)).identity, pg_get_userbyid(${prefix}owner) as owner,
    ${aclKind ? `coalesce(${prefix}acl, acldefault('${aclKind}', ${prefix}owner))` : 'null'}::text[] as acl
  from ${catalog} where oid >= ${FIRST_USER_OID}`,
).join(' union all ');

type ExtensionRow = Pick<Extension, 'name' | 'relocatable' | 'hasTables'>;
type MemberRow = { extension: string; target: string; owner: string; acl: string[]; initial: string[] };
type OwnerRow = { catalog: string; identity: string; owner: string; acl: string[] | null };

const grantsToOthers = (acl: string[], owner: string): Grant[] =>
  parseAcl(acl).filter(({ grantee }) => grantee !== owner);

const toMember = ({ target, owner, acl, initial }: MemberRow): MemberPrivileges => ({
  target,
  initial: grantsToOthers(initial, owner),
  grants: grantsToOthers(acl, owner),
});

const isChanged = ({ initial, grants }: MemberPrivileges): boolean =>
  JSON.stringify(initial) !== JSON.stringify(grants);

/** Adds what only a full comparison needs. Stored snapshots lack it, so the diff compares it only if both sides have it. */
export async function withDetails(graph: SchemaGraph, adapter: Adapter): Promise<SchemaGraph> {
  const flags = new Map((await adapter.query<ExtensionRow>(EXTENSIONS)).map((row) => [row.name, row]));
  const members = groupBy(await adapter.query<MemberRow>(MEMBER_PRIVILEGES), (row) => row.extension, toMember);
  const owners = new Map(
    (await adapter.query<OwnerRow>(OWNERS)).map((row) => [otherObjectId(row.catalog, row.identity), row]),
  );
  return {
    ...graph,
    extensions: graph.extensions.map((extension) => ({
      ...extension,
      ...flags.get(extension.name),
      memberPrivileges: sortedBy(members.get(extension.name)?.filter(isChanged) ?? [], ({ target }) => target),
    })),
    others: graph.others.map((other) => {
      const row = owners.get(other.id);
      return row
        ? { ...other, owner: row.owner, ...(row.acl && { privileges: grantsToOthers(row.acl, row.owner) }) }
        : other;
    }),
  };
}
