import { alter } from '../fix-sql.js';
import { alterRule, type ChangeRule } from '../rule.js';

export const replicaIdentityWeakened: ChangeRule = alterRule({
  code: 'REPLICA_IDENTITY_WEAKENED',
  severity: 'warning',
  category: 'compatibility',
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
