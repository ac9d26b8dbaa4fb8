import { type DefaultPrivilege, quoteIdent } from '@sbtools/schema';
import { schemaKey } from '../keys.js';
import { defineKind } from '../object-kind.js';
import { words } from '../sql-text.js';
import { type Step, step } from '../step.js';
import { aclOf, addOwner, builtInGrants, privilegeChanges, privilegeSql } from './grants.js';

/** What holds when there is no entry. */
const unset = ({ role, on, schema, id }: DefaultPrivilege): DefaultPrivilege =>
  schema === undefined ? { id, role, on, grants: builtInGrants(on) } : { id, role, on, schema, grants: [] };

function alter(before: DefaultPrivilege, after: DefaultPrivilege): Step[] {
  const { role, schema, on } = after;
  const [held, wanted] = [aclOf(before.grants), aclOf(after.grants)];
  if (schema === undefined) addOwner(held, wanted, role, before.ownerRevoked, after.ownerRevoked);
  const head = words(
    'ALTER DEFAULT PRIVILEGES FOR ROLE',
    quoteIdent(role),
    schema && `IN SCHEMA ${quoteIdent(schema)}`,
  );
  return privilegeChanges(held, wanted).map((change) =>
    step('alterDefaultPrivileges', `${head} ${privilegeSql(change, on.toUpperCase())}`),
  );
}

export const defaultPrivileges = defineKind<DefaultPrivilege>({
  phase: 'defaultPrivileges',
  dropsPromptly: true,
  list: ({ graph }) => graph.defaultPrivileges,
  facts: ({ id, schema }) =>
    schema === undefined
      ? { key: id, id, dependsOn: [] }
      : { key: id, id, dependsOn: [schemaKey(schema)], parent: schemaKey(schema) },
  create: (entry) => alter(unset(entry), entry),
  alter,
  drop: (entry) => alter(entry, unset(entry)),
});
