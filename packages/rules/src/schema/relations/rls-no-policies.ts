import { granteesOf, proposalFor, revokeAll, rolesOf } from '@sbtools/access';
import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import { migration } from '../remedies.js';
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
        !audit.index.serves(table.schema) ||
        audit.index.policies(table.id).length > 0
      )
        return [];
      const grantees = granteesOf(audit, table);
      if (grantees.callers.length === 0) return [];
      const { basis, sql } = proposalFor(table, audit);
      return [
        {
          object: table,
          message: `${table.id} is granted to ${listed(rolesOf(grantees.callers))} but has no policy, so they silently get no rows.`,
          ...(basis === 'closed'
            ? migration(
                'Revoke the table from the API',
                sql,
                'unsafe',
                'Add a policy, or say that the API has no use for it:',
              )
            : migration(
                'Add the policies that the schema implies',
                sql,
                'unsafe',
                `If the API has no use for it, ${revokeAll(table, grantees)} Otherwise:`,
              )),
        },
      ];
    }),
});
