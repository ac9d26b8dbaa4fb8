import { type DefaultPrivilege, quoteIdent } from '@sbtools/schema';
import { type DiffAction, sqlAction } from '../action.js';
import { schemaKey } from '../keys.js';
import { defineKind } from '../object-kind.js';
import { words } from '../sql-text.js';
import { aclOf, addOwner, builtInGrants, privilegeChanges, privilegeSql } from './grants.js';

/** The privileges in effect when `pg_default_acl` has no row. */
const unset = ({ role, on, schema, id }: DefaultPrivilege): DefaultPrivilege =>
  schema === undefined ? { id, role, on, grants: builtInGrants(on) } : { id, role, on, schema, grants: [] };

function alter(before: DefaultPrivilege, after: DefaultPrivilege): DiffAction[] {
  const { role, schema, on } = after;
  const [held, wanted] = [aclOf(before.grants), aclOf(after.grants)];
  if (schema === undefined) addOwner(held, wanted, role, before.ownerRevoked, after.ownerRevoked);
  const head = words(
    'ALTER DEFAULT PRIVILEGES FOR ROLE',
    quoteIdent(role),
    schema && `IN SCHEMA ${quoteIdent(schema)}`,
  );
  return privilegeChanges(held, wanted).map((change) =>
    sqlAction('alterDefaultPrivileges', `${head} ${privilegeSql(change, on.toUpperCase())}`),
  );
}

export const defaultPrivileges = defineKind<DefaultPrivilege>({
  phase: 'defaultPrivileges',
  dropsPromptly: true,
  list: ({ graph }) => graph.defaultPrivileges,
  info: ({ id, schema }) =>
    schema === undefined
      ? { key: id, id, dependsOn: [] }
      : { key: id, id, dependsOn: [schemaKey(schema)], parent: schemaKey(schema) },
  create: (entry) => alter(unset(entry), entry),
  alter,
  drop: (entry) => alter(entry, unset(entry)),
});
