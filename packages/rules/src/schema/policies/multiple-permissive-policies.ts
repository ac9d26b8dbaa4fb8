import { COMMANDS } from '@sbtools/schema/access';
import { listed } from '@sbtools/sdk';
import type { Report, SchemaRule } from '../rule.js';

export const multiplePermissivePolicies: SchemaRule = {
  code: 'MULTIPLE_PERMISSIVE_POLICIES',
  severity: 'info',
  category: 'performance',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      const overlaps =
        audit.world.policies(table.id).length < 2
          ? []
          : COMMANDS.filter((command) =>
              audit.callers.some(
                ({ role }) =>
                  audit.world.policiesFor(table.id, role, command).filter(({ permissive }) => permissive).length > 1,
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
};
