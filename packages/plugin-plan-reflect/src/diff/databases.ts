import { byId } from '@sbtools/migrate/diff';
import { type Adapter, introspect, parseAcl, withConnection } from '@sbtools/postgres';
import {
  type DefaultPrivilege,
  defaultPrivilegeId,
  isPlatformSchema,
  type Profile,
  type SchemaGraph,
  schemaGraph,
  tableIdOf,
} from '@sbtools/schema';

// Between two real databases there is no shadow to allow for, so they are compared down to what pg_dump would print.

const VIEW_OPTIONS = `
  select n.nspname || '.' || c.relname as id, o.option_name as name, o.option_value as value
  from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace, pg_catalog.pg_options_to_table(c.reloptions) o
  where c.relkind = 'v'`;

const SCHEMA_DEFAULTS = `
  select pg_catalog.pg_get_userbyid(d.defaclrole) as role, n.nspname as schema, d.defaclacl::text[] as acl,
    case d.defaclobjtype when 'r' then 'tables' when 'S' then 'sequences' when 'f' then 'functions' else 'types' end as "on"
  from pg_catalog.pg_default_acl d join pg_catalog.pg_namespace n on n.oid = d.defaclnamespace`;

/** Puts back what introspection leaves out as meaningless: how a boolean was spelled, and a role's defaults for itself. */
async function verbatim(graph: SchemaGraph, adapter: Adapter, profile: Profile): Promise<SchemaGraph> {
  const views = byId(graph.views);
  for (const { id, name, value } of await adapter.query<{ id: string; name: string; value: string }>(VIEW_OPTIONS)) {
    Object.assign(views.get(id)?.options ?? {}, { [name]: value });
  }
  const defaults = byId(graph.defaultPrivileges);
  type Row = Pick<DefaultPrivilege, 'role' | 'on'> & { schema: string; acl: string[] };
  for (const { acl, ...entry } of await adapter.query<Row>(SCHEMA_DEFAULTS)) {
    const id = defaultPrivilegeId(entry);
    const isUsers =
      defaults.has(id) || (entry.role === graph.migrationRole && !isPlatformSchema(entry.schema, profile));
    if (isUsers) defaults.set(id, { id, ...entry, grants: parseAcl(acl) });
  }
  return schemaGraph({ ...graph, defaultPrivileges: [...defaults.values()] });
}

interface Reading {
  /** Without the platform's schemas. */
  own: SchemaGraph;
  whole: SchemaGraph;
}

const read = (url: string, profile: Profile): Promise<Reading> =>
  withConnection(url, { readOnly: true }, async (adapter) => {
    const own = await verbatim(await introspect(adapter, { profile, detailed: true }), adapter, profile);
    return { own, whole: profile === 'postgres' ? own : await introspect(adapter, { profile: 'postgres' }) };
  });

/** Services make their own tables here, and these helpers beside the extensions, whoever owns them. */
const SERVICE_SCHEMAS = ['auth', 'storage', 'realtime', '_realtime', 'supabase_functions', 'vault'];
const HELPERS = /^(grant_pg_|pgrst_|set_graphql_)/;

type Owned = SchemaGraph['types' | 'sequences' | 'tables' | 'views' | 'functions'][number];

/**
 * Adds what the user's own role has in the platform's schemas, such as a queue's tables. Where both sides have an
 * object, only its privileges are compared: its shape may differ with the platform's version.
 */
function withUsersPlatformObjects({ own, whole }: Reading, other: SchemaGraph, shapes: SchemaGraph): SchemaGraph {
  const isUsers = (owner: string | undefined, graph: SchemaGraph): boolean =>
    owner === graph.migrationRole && !owner?.startsWith('supabase_');
  function extra<List extends 'types' | 'sequences' | 'tables' | 'views' | 'functions'>(list: List): SchemaGraph[List] {
    const [others, shaped] = [byId<Owned>(other[list]), byId<Owned>(shapes[list])];
    const objects: Owned[] = whole[list];
    const added = objects.flatMap((object): Owned[] => {
      if (!isPlatformSchema(object.schema, 'supabase') || !isUsers(object.owner, whole) || HELPERS.test(object.name))
        return [];
      const twin = others.get(object.id);
      if (!twin) return list === 'functions' || !SERVICE_SCHEMAS.includes(object.schema) ? [object] : [];
      return isUsers(twin.owner, other)
        ? [{ ...(shaped.get(object.id) ?? object), owner: object.owner, grants: object.grants }]
        : [];
    });
    return [...own[list], ...added] as SchemaGraph[List];
  }
  const otherSchemas = byId(other.schemas);
  const schemas = whole.schemas.filter(({ id, owner }) => {
    const twin = otherSchemas.get(id);
    return (
      !isPlatformSchema(id, 'supabase') ||
      (isUsers(owner, whole) && (twin ? isUsers(twin.owner, other) : !SERVICE_SCHEMAS.includes(id)))
    );
  });
  const tables = extra('tables');
  const [listed, tableIds] = [byId([...own.policies, ...own.triggers]), byId(tables)];
  const isOnAdded = (member: { id: string; schema: string; table: string }): boolean =>
    !listed.has(member.id) && tableIds.has(tableIdOf(member)) && !SERVICE_SCHEMAS.includes(member.schema);
  return schemaGraph({
    ...own,
    schemas,
    tables,
    types: extra('types'),
    sequences: extra('sequences'),
    views: extra('views'),
    functions: extra('functions'),
    policies: [...own.policies, ...whole.policies.filter(isOnAdded)],
    triggers: [...own.triggers, ...whole.triggers.filter(isOnAdded)],
  });
}

export async function readDatabases(
  fromUrl: string,
  toUrl: string,
  profile: Profile,
): Promise<[SchemaGraph, SchemaGraph]> {
  const [from, to] = await Promise.all([read(fromUrl, profile), read(toUrl, profile)]);
  if (profile === 'postgres') return [from.own, to.own];
  return [withUsersPlatformObjects(from, to.whole, from.whole), withUsersPlatformObjects(to, from.whole, from.whole)];
}
