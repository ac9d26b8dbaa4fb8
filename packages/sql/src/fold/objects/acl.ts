import { compareText, type DefaultPrivilege, defaultPrivilegeId, type Grant, PUBLIC } from '@sbtools/schema';
import type { FoldState } from '../state/fold-state.js';

export type AclClass = DefaultPrivilege['on'];

/** Who holds what on an object. */
export interface Acl {
  owner?: string;
  grants: Grant[];
  ownerRevoked?: string[];
}

const TABLE_PRIVILEGES = ['DELETE', 'INSERT', 'REFERENCES', 'SELECT', 'TRIGGER', 'TRUNCATE', 'UPDATE'];
const TABLE_PRIVILEGES_17 = [...TABLE_PRIVILEGES, 'MAINTAIN'].sort();
const OTHER_PRIVILEGES = {
  sequences: ['SELECT', 'UPDATE', 'USAGE'],
  functions: ['EXECUTE'],
  types: ['USAGE'],
  schemas: ['CREATE', 'USAGE'],
};
export const COLUMN_PRIVILEGES: string[] = ['INSERT', 'REFERENCES', 'SELECT', 'UPDATE'];

export function allPrivileges(on: AclClass, version: number): string[] {
  if (on !== 'tables') return OTHER_PRIVILEGES[on];
  return version >= 17 ? TABLE_PRIVILEGES_17 : TABLE_PRIVILEGES;
}

export const builtInGrants = (on: AclClass): Grant[] =>
  on === 'functions' || on === 'types' ? [{ grantee: PUBLIC, privileges: OTHER_PRIVILEGES[on] }] : [];

/** The last answer of `newAcl` for a schema's default privileges, and the global ones that it was for. */
const knownDefaults = new WeakMap<DefaultPrivilege, { global?: DefaultPrivilege; acl: Acl }>();

interface AclEdit {
  revoke?: boolean;
  grantOption?: boolean;
}

function union(held: string[] = [], added: readonly string[]): string[] {
  return added.every((each) => held.includes(each)) ? held : [...new Set([...held, ...added])].sort();
}

function without(held: string[] = [], removed: readonly string[]): string[] {
  return held.some((each) => removed.includes(each)) ? held.filter((each) => !removed.includes(each)) : held;
}

/** Gives the same list when nothing changes. */
export function editGrants(
  grants: Grant[],
  grantee: string,
  edited: readonly string[],
  { revoke, grantOption }: AclEdit,
): Grant[] {
  const held = grants.find((grant) => grant.grantee === grantee);
  if (!held && (revoke || edited.length === 0)) return grants;
  const [before, grantableBefore] = [held?.privileges ?? [], held?.grantable ?? []];
  const privileges = revoke ? (grantOption ? before : without(before, edited)) : union(before, edited);
  const grantable = revoke
    ? without(grantableBefore, edited)
    : grantOption
      ? union(grantableBefore, edited)
      : grantableBefore;
  if (privileges === before && grantable === grantableBefore) return grants;
  const others = grants.filter((grant) => grant !== held);
  if (privileges.length === 0) return others;
  others.push(grantable.length > 0 ? { grantee, privileges, grantable } : { grantee, privileges });
  return others.sort((left, right) => compareText(left.grantee, right.grantee));
}

/** The owner's privileges are not listed in `grants`. Only those revoked from it are stored, in `ownerRevoked`. */
export function editAcl(acl: Acl, grantee: string, privileges: readonly string[], edit: AclEdit): Acl {
  const { owner, grants, ownerRevoked } = acl;
  if (grantee !== owner) return { owner, grants: editGrants(grants, grantee, privileges, edit), ownerRevoked };
  if (edit.revoke && edit.grantOption) return acl;
  const revoked = edit.revoke ? union(ownerRevoked, privileges) : without(ownerRevoked, privileges);
  return { owner, grants, ownerRevoked: revoked.length > 0 ? revoked : undefined };
}

/** The owner and grants of an object that is created now. */
export function newAcl({ store, catalog }: FoldState, on: AclClass, schema?: string, role = catalog.currentRole): Acl {
  const global = store.get('defaultPrivilege', defaultPrivilegeId({ role, on }));
  const local =
    schema === undefined ? undefined : store.get('defaultPrivilege', defaultPrivilegeId({ role, schema, on }));
  const known = local && knownDefaults.get(local);
  if (known && known.global === global) return known.acl;
  let acl: Acl = { owner: role, grants: global?.grants ?? builtInGrants(on), ownerRevoked: global?.ownerRevoked };
  for (const { grantee, privileges, grantable } of local?.grants ?? []) {
    acl = editAcl(acl, grantee, privileges, {});
    if (grantable) acl = editAcl(acl, grantee, grantable, { grantOption: true });
  }
  if (local) knownDefaults.set(local, { global, acl });
  return acl;
}

/** A new owner takes over the old one's privileges, and its own grants merge into them. */
export function withOwner(acl: Acl, owner: string): Acl {
  const held = acl.grants.find((grant) => grant.grantee === owner);
  if (!held) return { owner, grants: acl.grants, ownerRevoked: acl.ownerRevoked };
  return editAcl({ ...acl, owner, grants: acl.grants.filter((grant) => grant !== held) }, owner, held.privileges, {});
}
