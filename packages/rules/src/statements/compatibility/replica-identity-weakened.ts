import { defineRule, type Rule } from '../../define-rule.js';
import { alter } from '../fix-sql.js';

export const replicaIdentityWeakened: Rule = defineRule({
  code: 'REPLICA_IDENTITY_WEAKENED',
  severity: 'warning',
  category: 'compatibility',
  target: 'alterTable',
  on: ['setReplicaIdentity'],
  check({ change: { identity }, catalog }, table) {
    const isPublished = catalog
      .publications()
      .some(
        ({ allTables, schemas, tables }) =>
          allTables ||
          schemas.includes(table.schema) ||
          tables.some(({ schema, name }) => schema === table.schema && name === table.name),
      );
    const hasNone =
      identity === 'nothing' ||
      (identity === undefined && !table.constraints.some(({ type }) => type === 'primary_key'));
    if (identity === table.replicaIdentity || !(hasNone || table.replicaIdentity === 'full')) return undefined;
    const harm = hasNone
      ? `Updates and deletes of ${table.id} fail while it is published.`
      : `Subscribers no longer get the old values of ${table.id}.`;
    return {
      objectId: table.id,
      severity: isPublished ? 'warning' : 'info',
      message: harm,
      fix: alter(table, 'replica identity full'),
    };
  },
});
