import { COMMANDS } from '@sbtools/schema/access';
import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const multiplePermissivePolicies: Rule = defineRule({
  code: 'MULTIPLE_PERMISSIVE_POLICIES',
  severity: 'info',
  category: 'performance',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      const overlaps =
        audit.index.policies(table.id).length < 2
          ? []
          : COMMANDS.filter((command) =>
              audit.callers.some(
                ({ role }) =>
                  audit.index.policiesFor(table.id, role, command).filter(({ permissive }) => permissive).length > 1,
              ),
            );
      return overlaps.length > 0
        ? [
            {
              object: table,
              message: `Several permissive policies on ${table.id} apply to one role for ${listed(overlaps)}, and each may be tried on every row.`,
              fix: '-- Join them into one policy with OR.',
            },
          ]
        : [];
    }),
});
