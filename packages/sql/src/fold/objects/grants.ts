import { defaultPrivilegeId, PUBLIC } from '@sbtools/schema';
import type { DefaultPrivilegesChange, GrantChange, Privilege } from '../../changes/model/index.js';
import type { ObjectEntry } from '../state/dependants.js';
import type { FoldState } from '../state/fold-state.js';
import {
  type Acl,
  type AclClass,
  allPrivileges,
  builtInGrants,
  COLUMN_PRIVILEGES,
  editAcl,
  editGrants,
} from './acl.js';
import { locate } from './locate.js';
import { changeRelation, isView, type Relation } from './members.js';
import { requireColumn, requireSchema } from './require.js';

const CLASSES = {
  table: 'tables',
  view: 'tables',
  sequence: 'sequences',
  function: 'functions',
  type: 'types',
  schema: 'schemas',
} as const;

export type GrantableEntry = Extract<ObjectEntry, { kind: keyof typeof CLASSES }>;

const isGrantable = (entry: ObjectEntry | undefined): entry is GrantableEntry =>
  entry !== undefined && entry.kind in CLASSES;

function spelledOut(privileges: readonly Privilege[], all: string[]): string[] {
  if (privileges.some(({ name }) => name === 'ALL')) return all;
  return all.filter((privilege) => privileges.some(({ name }) => name === privilege));
}

function targetsOf(state: FoldState, { objects, allIn }: GrantChange): GrantableEntry[] {
  if (!allIn) return objects.map((ref) => locate(state, ref)?.holder).filter(isGrantable);
  for (const schema of allIn.schemas) requireSchema(state, schema);
  const { of } = allIn;
  const kinds =
    of === 'tables'
      ? (['table', 'view'] as const)
      : of === 'sequences'
        ? (['sequence'] as const)
        : (['function'] as const);
  return kinds
    .flatMap((kind) =>
      state.store
        .all(kind)
        .filter(({ schema }) => allIn.schemas.includes(schema))
        .map((object) => ({ kind, object }) as GrantableEntry),
    )
    .filter(
      ({ kind, object }) =>
        kind !== 'function' || of === 'routines' || (object.kind === 'procedure') === (of === 'procedures'),
    );
}

export function grant(state: FoldState, change: GrantChange): undefined {
  const roles = change.roles.map((role) => state.role(role));
  const onObject = change.privileges.filter(({ columns }) => !columns);
  for (const entry of targetsOf(state, change)) {
    const { kind, object } = entry;
    const privileges = spelledOut(onObject, allPrivileges(CLASSES[kind], state.version));
    let acl: Acl = object;
    for (const role of roles) {
      acl = editAcl(acl, role, privileges, change);
      if (change.revoke) state.notes.forgetGrant(object, role);
      else state.notes.recordGrant(object, role);
    }
    if (acl.grants !== object.grants || acl.ownerRevoked !== object.ownerRevoked) state.change(kind, object, acl);
    const concernsApi = roles.some((role) => role === PUBLIC || state.settings.apiRoles?.includes(role));
    if (change.revoke && !change.grantOption && privileges.length > 0 && concernsApi && kind !== 'type')
      state.notes.about(kind, object, { did: 'revoke', roles, privileges });
    if (kind === 'table' || kind === 'view') grantOnColumns(state, object, change, roles);
  }
}

/** A revoke on a table takes the same privileges from each of its columns too. */
function grantOnColumns(
  state: FoldState,
  relation: Relation,
  change: GrantChange,
  roles: readonly string[],
): undefined {
  const applicable = change.privileges.filter(
    ({ columns }) => columns ?? (change.revoke && relation.columns.some(({ grants }) => grants)),
  );
  if (applicable.length === 0) return;
  for (const name of applicable.flatMap(({ columns }) => columns ?? [])) requireColumn(state, relation, name);
  const columns = relation.columns.map((column) => {
    const privileges = spelledOut(
      applicable.filter((each) => each.columns?.includes(column.name) ?? true),
      COLUMN_PRIVILEGES,
    );
    const grants = roles.reduce((held, role) => editGrants(held, role, privileges, change), column.grants ?? []);
    return { ...column, grants: grants.length > 0 ? grants : undefined };
  });
  changeRelation(state, relation, { columns });
  const named = spelledOut(
    applicable.filter((each) => each.columns),
    COLUMN_PRIVILEGES,
  );
  if (change.revoke && !change.grantOption && named.length > 0)
    state.notes.about(isView(relation) ? 'view' : 'table', relation, {
      did: 'revoke-columns',
      roles,
      privileges: named,
    });
}

export function alterDefaultPrivileges(state: FoldState, change: DefaultPrivilegesChange): undefined {
  const { on } = change;
  const privileges = spelledOut(change.privileges, allPrivileges(on, state.version));
  const grantees = change.roles.map((role) => state.role(role));
  if (!change.revoke && grantees.some((role) => state.settings.apiRoles?.includes(role)))
    state.memory.grantedByDefault.add(on);
  for (const role of (change.forRoles ?? ['current_user']).map((each) => state.role(each))) {
    for (const schema of change.schemas ?? [undefined]) {
      if (schema !== undefined) requireSchema(state, schema);
      editDefaults(state, { role, schema, on }, (acl) =>
        grantees.reduce((held, grantee) => editAcl(held, grantee, privileges, change), acl),
      );
      if (change.revoke && schema !== undefined && grantees.includes(PUBLIC))
        state.notes.aboutDefaults({ role, schema, on }, privileges);
    }
  }
}

function editDefaults(
  state: FoldState,
  key: { role: string; schema?: string; on: AclClass },
  edit: (acl: Acl) => Acl,
): undefined {
  const id = defaultPrivilegeId(key);
  const old = state.store.get('defaultPrivilege', id);
  const initial = key.schema === undefined ? builtInGrants(key.on) : [];
  const edited = edit({ owner: key.role, grants: old?.grants ?? initial, ownerRevoked: old?.ownerRevoked });
  // Per-schema default privileges only add to the global ones, so they cannot revoke the owner's.
  const fields = { grants: edited.grants, ownerRevoked: key.schema === undefined ? edited.ownerRevoked : undefined };
  if (!fields.ownerRevoked && JSON.stringify(fields.grants) === JSON.stringify(initial))
    state.store.remove('defaultPrivilege', id);
  else if (old) state.change('defaultPrivilege', old, fields);
  else state.store.put('defaultPrivilege', { id, ...key, ...fields, ...state.made() });
}
