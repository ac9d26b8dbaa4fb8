import { type DefaultPrivilege, defaultPrivilegeId, type Role } from '@sbtools/schema';
import { type Catalog, present, USER_SCHEMAS } from './catalog.js';
import { type AccessRow, accessColumns, accessOf } from './privileges.js';

// From PostgreSQL 16 each membership says whether it is inherited; before, the member's attribute did.
const ROLES = `
  select r.rolname as id, r.rolname as name, r.rolsuper as superuser, r.rolbypassrls as "bypassRls",
    r.rolinherit as inherit, r.rolcanlogin as login,
    (select coalesce(json_agg(membership order by membership.role), '[]') from (
      select pg_get_userbyid(m.roleid) as role,
        bool_or(coalesce((to_jsonb(m) -> 'inherit_option')::boolean, r.rolinherit)) as inherit
      from pg_auth_members m where m.member = r.oid group by m.roleid) membership) as "memberOf"
  from pg_roles r where r.rolname !~ '^pg_'`;

export const readRoles = (catalog: Catalog): Promise<Role[]> => catalog.rows<Role>(ROLES);

const DEFAULT_PRIVILEGES = `
  select n.nspname as schema,
    case d.defaclobjtype when 'r' then 'tables' when 'S' then 'sequences' when 'f' then 'functions'
      when 'T' then 'types' else 'schemas' end as "on",
    ${accessColumns('d.defaclrole', 'd.defaclacl', `replace(d.defaclobjtype::text, 'S', 's')::"char"`)}
  from pg_default_acl d left join pg_namespace n on n.oid = d.defaclnamespace
  where (n.oid is null or n.oid = any(${USER_SCHEMAS})) and d.defaclobjtype in ('r', 'S', 'f', 'T', 'n')`;

interface DefaultPrivilegeRow extends AccessRow, Pick<DefaultPrivilege, 'on'> {
  schema: string | null;
}

export async function readDefaultPrivileges(catalog: Catalog): Promise<DefaultPrivilege[]> {
  const rows = await catalog.rows<DefaultPrivilegeRow>(DEFAULT_PRIVILEGES);
  return rows.flatMap((row): DefaultPrivilege[] => {
    if (catalog.profile === 'supabase' && row.owner.startsWith('supabase_')) return [];
    const key = { role: row.owner, on: row.on, ...present({ schema: row.schema }) };
    const access = accessOf(row);
    if (row.schema === null) return [{ id: defaultPrivilegeId(key), ...key, ...access }];
    // A schema's entry only adds to what the owner has already.
    return access.grants.length === 0 ? [] : [{ id: defaultPrivilegeId(key), ...key, grants: access.grants }];
  });
}
