import { type Namespace, quoteIdent } from '@sbtools/schema';
import { schemaKey } from '../keys.js';
import { defineKind } from '../object-kind.js';
import { step } from '../step.js';

export const schemas = defineKind<Namespace>({
  phase: 'schema',
  list: ({ graph }) => graph.schemas,
  facts: ({ id, name }) => ({ key: schemaKey(name), id, dependsOn: [] }),
  access({ name, owner, comment, grants, ownerRevoked }) {
    const target = `SCHEMA ${quoteIdent(name)}`;
    return { target, owner, comment, privileges: { target, on: 'schemas', grants, ownerRevoked } };
  },
  create: ({ name }) => [step('createSchema', `CREATE SCHEMA ${quoteIdent(name)}`)],
  drop: ({ name }) => [step('dropSchema', `DROP SCHEMA ${quoteIdent(name)}`, { phase: 'dropData' })],
});
