import type { Grant, Role } from '@sbtools/schema';
import type { ChangeOf } from '../../changes/model/index.js';
import type { FoldState } from '../state/fold-state.js';
import { withOwner } from './acl.js';
import { dropParts } from './drop-parts.js';
import type { GrantableEntry } from './grants.js';

const plainRole = (name: string): Role => ({
  id: name,
  name,
  superuser: false,
  bypassRls: false,
  inherit: true,
  login: false,
  memberOf: [],
});

export function createRole(state: FoldState, { name, attributes }: ChangeOf<'createRole'>): undefined {
  const existing = state.store.get('role', name);
  if (existing && !existing.uncertain) {
    return state.problems.duplicate('role', name, existing, 'Create it in a DO block that looks in pg_roles first.');
  }
  state.store.put('role', { ...plainRole(name), ...attributes, ...state.made() });
}

/** Roles belong to the server, so one that the history does not create may well be there. */
const roleNamed = (state: FoldState, name: string): Role =>
  state.store.get('role', state.role(name)) ?? { ...plainRole(state.role(name)), uncertain: true };

export function alterRole(state: FoldState, { name, attributes }: ChangeOf<'alterRole'>): undefined {
  const role = roleNamed(state, name);
  // Before 16, the member's attribute decides for all of its memberships.
  const inherit = state.version < 16 ? attributes.inherit : undefined;
  const memberOf = role.memberOf.map((membership) => ({ ...membership, inherit: inherit ?? membership.inherit }));
  state.change('role', role, { ...attributes, memberOf });
}

export function grantRole(state: FoldState, change: ChangeOf<'grantRole'>): undefined {
  for (const name of change.members) {
    const member = roleNamed(state, name);
    const memberships = new Map(member.memberOf.map(({ role, inherit }) => [role, inherit]));
    for (const role of change.roles) {
      if (!change.revoke) memberships.set(role, change.inherit ?? memberships.get(role) ?? member.inherit);
      else if (!change.optionOnly) memberships.delete(role);
      else if (change.inherit === false && memberships.has(role)) memberships.set(role, false);
    }
    const memberOf = [...memberships.keys()].sort().map((role) => ({ role, inherit: memberships.get(role) ?? true }));
    state.change('role', member, { memberOf });
  }
}

/** The roles whose privileges a role has without SET ROLE. */
export function inheritedRoles({ store }: Pick<FoldState, 'store'>, name: string): string[] {
  const found = new Set([name]);
  for (const each of found) {
    for (const { role, inherit } of store.get('role', each)?.memberOf ?? []) if (inherit) found.add(role);
  }
  return [...found].slice(1);
}

const grantables = ({ store }: FoldState): GrantableEntry[] =>
  (['schema', 'table', 'view', 'sequence', 'type', 'function'] as const).flatMap((kind) =>
    store.all(kind).map((object) => ({ kind, object }) as GrantableEntry),
  );

/** Renames a role, or with no new name removes it, wherever it is granted something. */
function replaceGrantee(state: FoldState, name: string, to: string | undefined): undefined {
  const { store } = state;
  const names = (roles: string[]): string[] => roles.flatMap((role) => (role === name ? (to ?? []) : role)).sort();
  const grants = (old: Grant[]): Grant[] =>
    names(old.map(({ grantee }) => grantee)).flatMap((grantee) => {
      const grant = old.find((each) => each.grantee === (grantee === to ? name : grantee));
      return grant ? { ...grant, grantee } : [];
    });
  const holds = (object: { grants?: Grant[] }): boolean =>
    object.grants?.some(({ grantee }) => grantee === name) ?? false;
  for (const { kind, object } of grantables(state)) {
    if (!holds(object) && !('columns' in object && object.columns.some(holds))) continue;
    const columns =
      'columns' in object &&
      object.columns.map((column) => (column.grants ? { ...column, grants: grants(column.grants) } : column));
    store.put(kind, { ...object, grants: grants(object.grants), ...(columns && { columns }) });
  }
  for (const each of store.all('defaultPrivilege').filter(holds))
    store.put('defaultPrivilege', { ...each, grants: grants(each.grants) });
  for (const policy of store.all('policy').filter(({ roles }) => roles.includes(name))) {
    const roles = names(policy.roles);
    if (roles.length > 0) store.put('policy', { ...policy, roles });
    else store.remove('policy', policy.id);
  }
}

function replaceInMemberships({ store }: FoldState, name: string, to: string | undefined): undefined {
  for (const member of store.all('role')) {
    const memberOf = member.memberOf.flatMap((each) =>
      each.role !== name ? each : to === undefined ? [] : { ...each, role: to },
    );
    store.put('role', { ...member, memberOf });
  }
}

export function dropRole(state: FoldState, name: string): undefined {
  state.store.remove('role', name);
  replaceInMemberships(state, name, undefined);
}

export function renameRole(state: FoldState, name: string, to: string): undefined {
  state.store.put('role', { ...roleNamed(state, name), id: to, name: to });
  state.store.remove('role', name);
  replaceInMemberships(state, name, to);
  replaceGrantee(state, name, to);
  reassignOwned(state, { kind: 'reassignOwned', roles: [name], to });
}

const ownedBy = (state: FoldState, roles: readonly string[]): GrantableEntry[] =>
  grantables(state).filter(({ object }) => roles.some((role) => state.role(role) === object.owner));

export function reassignOwned(state: FoldState, { roles, to }: ChangeOf<'reassignOwned'>): undefined {
  for (const { kind, object } of ownedBy(state, roles)) state.change(kind, object, withOwner(object, state.role(to)));
}

export function dropOwned(state: FoldState, change: ChangeOf<'dropOwned'>): undefined {
  for (const role of change.roles) replaceGrantee(state, state.role(role), undefined);
  dropParts(
    state,
    ownedBy(state, change.roles).map((holder) => ({ holder })),
    change,
  );
}
