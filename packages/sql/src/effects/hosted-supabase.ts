import type { Change } from '../changes/index.js';

// Hosted Supabase's `postgres` role is no superuser, and its supautils extension protects the platform's roles.

const ADMIN_ROLE = /^supabase_(admin|auth_admin|storage_admin)$/;
const SERVER_ROLE = /^pg_(read_server_files|write_server_files|execute_server_program)$/;
/** Their settings can be changed, and nothing else. */
const API_ROLE = /^(anon|authenticated|service_role|authenticator)$/;
const SERVICE_ROLE = /^(supabase_(\w+_)?admin|supabase_read_only_user|dashboard_user|pgbouncer)$/;

const isReserved = (role: string): boolean => API_ROLE.test(role) || SERVICE_ROLE.test(role);

/** The role that a change must be able to act as. */
function roleActedAs(change: Change): string | undefined {
  if (change.kind === 'defaultPrivileges') return change.forRoles?.find((role) => ADMIN_ROLE.test(role));
  if (change.kind === 'reassignOwned') return [...change.roles, change.to].find((role) => ADMIN_ROLE.test(role));
  if (change.kind === 'set') return change.name === 'role' ? change.value : undefined;
  return 'owner' in change ? change.owner : undefined;
}

/** The superuser-only action in a change, as a verb phrase. The ownership of objects is not checked. */
export function superuserAction(change: Change): string | undefined {
  const actedAs = roleActedAs(change);
  if (actedAs !== undefined && ADMIN_ROLE.test(actedAs)) return `act as ${actedAs}`;
  switch (change.kind) {
    case 'createRole':
    case 'alterRole':
      if (change.attributes.superuser) return 'make a superuser';
      return change.kind === 'alterRole' && isReserved(change.name) ? `alter the role ${change.name}` : undefined;
    case 'drop':
    case 'rename': {
      const { type, name } = change.object;
      return type === 'role' && isReserved(name) ? `${change.kind} the role ${name}` : undefined;
    }
    case 'grantRole': {
      const role = change.revoke
        ? undefined
        : change.roles.find((each) => ADMIN_ROLE.test(each) || SERVER_ROLE.test(each));
      return role && `grant the role ${role}`;
    }
    case 'configure':
      if (change.scope === 'system') return 'use ALTER SYSTEM';
      if (change.scope === 'role' && SERVICE_ROLE.test(change.target ?? ''))
        return `change the settings of ${change.target}`;
      // Storing a parameter that no extension defines takes a superuser. Supabase exempts some prefixes, but not this one.
      return change.name.startsWith('app.') && change.value !== undefined
        ? `store the parameter ${change.name}`
        : undefined;
    case 'createFunction':
    case 'alterFunction':
      if (change.leakproof) return 'mark a function LEAKPROOF';
      return change.kind === 'createFunction' &&
        change.routineKind !== 'aggregate' &&
        /^(c|internal)$/.test(change.language)
        ? `create a function in the language ${change.language}`
        : undefined;
    default:
      return undefined;
  }
}
