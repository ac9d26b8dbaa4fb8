import { compareText, type DefaultPrivilege, defaultPrivilegeId, type Grant, PUBLIC } from '@sbtools/schema';
import { append } from '../collections.js';
import type { Access, Plan } from '../object-kind.js';
import { roleName } from '../sql-text.js';

/** By role and privilege: whether it is held with the grant option. */
export type Acl = Map<string, Map<string, boolean>>;

export function aclOf(...lists: (readonly Grant[] | undefined)[]): Acl {
  const acl: Acl = new Map();
  for (const { grantee, privileges, grantable = [] } of lists.flatMap((list) => list ?? [])) {
    const held = acl.get(grantee) ?? new Map<string, boolean>();
    for (const name of privileges) held.set(name, held.get(name) || grantable.includes(name));
    acl.set(grantee, held);
  }
  return acl;
}

/** What PostgreSQL gives to everyone when no default privileges say otherwise. */
export function builtInGrants(on: DefaultPrivilege['on']): Grant[] {
  if (on === 'functions') return [{ grantee: PUBLIC, privileges: ['EXECUTE'] }];
  return on === 'types' ? [{ grantee: PUBLIC, privileges: ['USAGE'] }] : [];
}

/** What an object has when the plan has just made it. Default privileges change after schemas and before the rest. */
export function startingPrivileges(
  { on, schema, initial = [] }: Pick<NonNullable<Access['privileges']>, 'on' | 'schema' | 'initial'>,
  { from, to }: Pick<Plan, 'from' | 'to'>,
): Pick<DefaultPrivilege, 'grants' | 'ownerRevoked'> {
  if (on === undefined) return { grants: initial };
  const role = from.graph.migrationRole ?? '';
  const { defaultPrivileges } = on === 'schemas' ? from : to;
  const everywhere = defaultPrivileges.get(defaultPrivilegeId({ role, on }));
  const inSchema = schema === undefined ? undefined : defaultPrivileges.get(defaultPrivilegeId({ role, on, schema }));
  return {
    grants: [...(everywhere?.grants ?? builtInGrants(on)), ...(inSchema?.grants ?? [])],
    ownerRevoked: everywhere?.ownerRevoked ?? [],
  };
}

/** Adds an owner's privileges to both lists, as far as it has revoked any from itself on either side. */
export function addOwner(
  held: Acl,
  wanted: Acl,
  owner: string,
  revokedBefore: string[] = [],
  revokedAfter: string[] = [],
): void {
  held.set(owner, new Map(revokedAfter.filter((name) => !revokedBefore.includes(name)).map((name) => [name, false])));
  wanted.set(owner, new Map(revokedBefore.filter((name) => !revokedAfter.includes(name)).map((name) => [name, false])));
}

export interface PrivilegeChange {
  action: 'revoke' | 'revokeOption' | 'grant' | 'grantWithOption';
  privileges: string[];
  roles: string[];
}

/** Revokes first. Roles that gain or lose the same privileges share a statement. */
export function privilegeChanges(held: Acl, wanted: Acl): PrivilegeChange[] {
  const changes = new Map<string, PrivilegeChange>();
  for (const role of [...new Set([...held.keys(), ...wanted.keys()])].sort(compareText)) {
    const [has, wants] = [held.get(role), wanted.get(role)];
    const byAction = new Map<PrivilegeChange['action'], string[]>();
    for (const name of [...new Set([...(has?.keys() ?? []), ...(wants?.keys() ?? [])])].sort()) {
      const [before, after] = [has?.get(name), wants?.get(name)];
      if (before === after) continue;
      const action = after === undefined ? 'revoke' : after ? 'grantWithOption' : before ? 'revokeOption' : 'grant';
      append(byAction, action, name);
    }
    for (const [action, privileges] of byAction) {
      const change = changes.get(`${action} ${privileges}`) ?? { action, privileges, roles: [] };
      change.roles.push(role);
      changes.set(`${action} ${privileges}`, change);
    }
  }
  return [...changes.values()].sort((left, right) => Number(isGrant(left)) - Number(isGrant(right)));
}

export const isGrant = ({ action }: PrivilegeChange): boolean => action.startsWith('grant');

/** With MAINTAIN. No other kind of object has as many. */
const TABLE_PRIVILEGE_COUNT = 8;

/** `columns` is a quoted list. */
export function privilegeSql(change: PrivilegeChange, target: string, columns?: string): string {
  // A shadow may be newer than the server, which then knows ALL but not MAINTAIN.
  const names = change.privileges.length === TABLE_PRIVILEGE_COUNT ? ['ALL'] : change.privileges;
  const privileges = names.map((name) => (columns ? `${name} (${columns})` : name)).join(', ');
  const roles = change.roles.map(roleName).join(', ');
  if (isGrant(change)) {
    return `GRANT ${privileges} ON ${target} TO ${roles}${change.action === 'grantWithOption' ? ' WITH GRANT OPTION' : ''}`;
  }
  return `REVOKE ${change.action === 'revokeOption' ? 'GRANT OPTION FOR ' : ''}${privileges} ON ${target} FROM ${roles}`;
}
