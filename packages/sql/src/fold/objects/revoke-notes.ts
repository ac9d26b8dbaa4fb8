import { type DefaultPrivilege, defaultPrivilegeId, type Grant, PUBLIC } from '@sbtools/schema';
import type { FoldState } from '../state/fold-state.js';
import { newAcl } from './acl.js';
import type { GrantableEntry } from './grants.js';
import { isView, type Relation } from './members.js';
import { inheritedRoles } from './roles.js';

// A revoke takes away one grant. These notes are for those after which an API role holds the privilege all the same.

const heldBy = (grants: readonly Grant[], role: string, privileges: readonly string[]): string[] =>
  grants.find(({ grantee }) => grantee === role)?.privileges.filter((each) => privileges.includes(each)) ?? [];

export function noteRevoke(
  state: FoldState,
  { kind, object }: GrantableEntry,
  named: readonly string[],
  privileges: readonly string[],
): undefined {
  const { notes, settings } = state;
  const apiRoles = settings.apiRoles ?? [];
  const affected = named.includes(PUBLIC) ? apiRoles : apiRoles.filter((role) => named.includes(role));
  if (kind === 'type' || affected.length === 0) return;
  notes.about(kind, object, (final) => {
    const kept = affected.flatMap((role) => {
      // A later GRANT says that the role is meant to have it.
      if (notes.wasGranted(final, role) || notes.wasGranted(final, PUBLIC)) return [];
      const sources = named.includes(role) ? [PUBLIC, ...inheritedRoles(state, role)] : [role];
      const through = sources.find((source) => heldBy(final.grants, source, privileges).length > 0);
      return through === undefined ? [] : [{ role, through }];
    });
    const through = kept[0]?.through;
    if (through === undefined) return undefined;
    return {
      kind: 'ineffective-revoke',
      roles: kept.map(({ role }) => role),
      privileges: heldBy(final.grants, through, privileges),
      through,
    };
  });
}

export function noteColumnRevoke(
  state: FoldState,
  relation: Relation,
  named: readonly string[],
  revoked: readonly string[],
): undefined {
  state.notes.about(isView(relation) ? 'view' : 'table', relation, ({ grants }) => {
    const held = (role: string): string[] => [role, PUBLIC].flatMap((source) => heldBy(grants, source, revoked));
    const roles = named.filter((role) => state.settings.apiRoles?.includes(role) && held(role).length > 0);
    const privileges = [...new Set(roles.flatMap(held))];
    return roles.length > 0 ? { kind: 'ineffective-revoke', roles, privileges, through: 'table' } : undefined;
  });
}

export function noteSchemaDefaultRevoke(
  state: FoldState,
  key: Pick<DefaultPrivilege, 'role' | 'schema' | 'on'>,
  revoked: readonly string[],
): undefined {
  state.notes.later(defaultPrivilegeId(key), () => {
    const privileges = heldBy(newAcl(state, key.on, undefined, key.role).grants, PUBLIC, revoked);
    return privileges.length > 0
      ? { kind: 'ineffective-revoke', roles: [PUBLIC], privileges, through: 'global' }
      : undefined;
  });
}
