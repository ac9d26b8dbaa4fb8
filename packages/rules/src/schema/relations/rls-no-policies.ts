import { granteesOf, revokeAll, rolesOf } from '@sbtools/access';
import { listed } from '@sbtools/sdk';
import type { Report, SchemaRule } from '../rule.js';

export const rlsNoPolicies: SchemaRule = {
  code: 'RLS_NO_POLICIES',
  severity: 'error',
  category: 'coverage',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      if (
        !table.rlsEnabled ||
        table.partitionOf ||
        !audit.world.serves(table.schema) ||
        audit.world.policies(table.id).length > 0
      )
        return [];
      const grantees = granteesOf(audit, table);
      if (grantees.callers.length === 0) return [];
      return [
        {
          object: table,
          message: `${table.id} is granted to ${listed(rolesOf(grantees.callers))} but has no policy, so they silently get no rows.`,
          fix: `-- Add a policy, or say that the API has no use for it:\n${revokeAll(table, grantees)}`,
        },
      ];
    }),
};
