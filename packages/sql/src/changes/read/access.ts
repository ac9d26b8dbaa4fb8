import type { DefaultPrivilege } from '@sbtools/schema';
import { type Ast, itemsOf, listOf, type Node, namesOf, orAbsent } from '../../text/index.js';
import type { Change, ChangeOf, GrantChange, RoleAttributes } from '../model/index.js';
import { expressionAfter } from './expressions.js';
import { cascades, flagIn, optionMap, type Readers, relationName, roleName, roleNames } from './nodes.js';
import { objectRef } from './object-refs.js';
import type { Source } from './source.js';

const ALL_IN = new Map<string | undefined, NonNullable<GrantChange['allIn']>['of']>([
  ['OBJECT_TABLE', 'tables'],
  ['OBJECT_SEQUENCE', 'sequences'],
  ['OBJECT_FUNCTION', 'functions'],
  ['OBJECT_PROCEDURE', 'procedures'],
]);

const DEFAULTS_ON = new Map<string | undefined, DefaultPrivilege['on']>([
  ['OBJECT_TABLE', 'tables'],
  ['OBJECT_SEQUENCE', 'sequences'],
  ['OBJECT_FUNCTION', 'functions'],
  ['OBJECT_TYPE', 'types'],
  ['OBJECT_SCHEMA', 'schemas'],
]);

const grantClauses = ({
  is_grant,
  privileges,
  grantees,
  grant_option,
}: Ast.GrantStmt): Pick<GrantChange, 'revoke' | 'privileges' | 'roles' | 'grantOption'> => ({
  revoke: !is_grant || undefined,
  privileges: privileges
    ? listOf(privileges, 'AccessPriv').map(({ priv_name = 'all', cols }) => ({
        name: priv_name.toUpperCase(),
        columns: orAbsent(namesOf(cols)),
      }))
    : [{ name: 'ALL' }],
  roles: roleNames(grantees),
  grantOption: grant_option,
});

const policyClauses = (
  node: Ast.AlterPolicyStmt,
  source: Source,
): Pick<ChangeOf<'alterPolicy'>, 'table' | 'name' | 'using' | 'withCheck'> => ({
  table: relationName(node.table),
  name: node.policy_name ?? '',
  using: expressionAfter(source, node.qual, 'using'),
  withCheck: expressionAfter(source, node.with_check, 'check'),
});

function attributesOf(options: Map<string, Node | undefined>): RoleAttributes {
  const given = { superuser: 'superuser', bypassRls: 'bypassrls', inherit: 'inherit', login: 'canlogin' };
  return Object.fromEntries(
    Object.entries(given).flatMap(([field, name]) => (options.has(name) ? [[field, flagIn(options, name)]] : [])),
  );
}

function memberships(name: string, options: Map<string, Node | undefined>, revoke?: true): Change[] {
  const [groups, members] = [
    roleNames(itemsOf(options.get('addroleto'))),
    ['rolemembers', 'adminmembers'].flatMap((key) => roleNames(itemsOf(options.get(key)))),
  ];
  return [
    ...(groups.length > 0 ? [{ kind: 'grantRole' as const, roles: groups, members: [name] }] : []),
    ...(members.length > 0 ? [{ kind: 'grantRole' as const, roles: [name], members, revoke }] : []),
  ];
}

export const ACCESS_READERS: Readers = {
  CreatePolicyStmt: (node, source) => ({
    kind: 'createPolicy',
    ...policyClauses(node, source),
    command:
      (['SELECT', 'INSERT', 'UPDATE', 'DELETE'] as const).find((command) => command === node.cmd_name?.toUpperCase()) ??
      'ALL',
    permissive: node.permissive ?? false,
    roles: roleNames(node.roles),
  }),
  AlterPolicyStmt: (node, source) => ({
    kind: 'alterPolicy',
    ...policyClauses(node, source),
    roles: orAbsent(roleNames(node.roles)),
  }),
  GrantStmt(node) {
    const { targtype, objtype, objects = [] } = node;
    if (targtype === 'ACL_TARGET_OBJECT')
      return { kind: 'grant', ...grantClauses(node), objects: objects.map((each) => objectRef(objtype, each)) };
    return {
      kind: 'grant',
      ...grantClauses(node),
      objects: [],
      allIn: { schemas: namesOf(objects), of: ALL_IN.get(objtype) ?? 'routines' },
    };
  },
  AlterDefaultPrivilegesStmt({ options: nodes, action = {} }) {
    const [options, on] = [optionMap(nodes), DEFAULTS_ON.get(action.objtype)];
    const [forRoles, schemas] = [roleNames(itemsOf(options.get('roles'))), namesOf(itemsOf(options.get('schemas')))];
    if (!on) return { kind: 'other', statement: 'AlterDefaultPrivilegesStmt' };
    return {
      kind: 'defaultPrivileges',
      on,
      ...grantClauses(action),
      forRoles: orAbsent(forRoles),
      schemas: orAbsent(schemas),
    };
  },
  CreateRoleStmt({ role: name = '', options: nodes, stmt_type }) {
    const options = optionMap(nodes);
    const attributes = { login: stmt_type === 'ROLESTMT_USER', ...attributesOf(options) };
    return [{ kind: 'createRole', name, attributes }, ...memberships(name, options)];
  },
  AlterRoleStmt({ role, options: nodes, action }) {
    const [name, options] = [roleName(role), optionMap(nodes)];
    return [
      { kind: 'alterRole', name, attributes: attributesOf(options) },
      ...memberships(name, options, action === -1 || undefined),
    ];
  },
  GrantRoleStmt: ({ granted_roles, grantee_roles, is_grant, opt }) => ({
    kind: 'grantRole',
    roles: listOf(granted_roles, 'AccessPriv').map(({ priv_name = '' }) => priv_name),
    members: roleNames(grantee_roles),
    revoke: !is_grant || undefined,
    inherit: flagIn(optionMap(opt), 'inherit'),
    optionOnly: (!is_grant && opt !== undefined) || undefined,
  }),
  ReassignOwnedStmt: ({ roles, newrole }) => ({
    kind: 'reassignOwned',
    roles: roleNames(roles),
    to: roleName(newrole),
  }),
  DropOwnedStmt: ({ roles, behavior }) => ({ kind: 'dropOwned', roles: roleNames(roles), cascade: cascades(behavior) }),
};
