import { granteesOf, revokeAll, rolesOf } from '@sbtools/access';
import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const rlsNoPolicies: Rule = defineRule({
  code: 'RLS_NO_POLICIES',
  severity: 'error',
  category: 'coverage',
  target: 'schema',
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
});
