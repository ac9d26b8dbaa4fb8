import { type Namespace, quoteIdent } from '@sbtools/schema';
import { sqlAction } from '../action.js';
import { schemaKey } from '../keys.js';
import { defineKind } from '../object-kind.js';

export const schemas = defineKind<Namespace>({
  phase: 'schema',
  list: ({ graph }) => graph.schemas,
  info: ({ id, name }) => ({ key: schemaKey(name), id, dependsOn: [] }),
  access({ name, owner, comment, grants, ownerRevoked }) {
    const target = `SCHEMA ${quoteIdent(name)}`;
    return { target, owner, comment, privileges: { target, on: 'schemas', grants, ownerRevoked } };
  },
  create: ({ name }) => [sqlAction('createSchema', `CREATE SCHEMA ${quoteIdent(name)}`)],
  drop: ({ name }) => [sqlAction('dropSchema', `DROP SCHEMA ${quoteIdent(name)}`, { phase: 'dropData' })],
});
