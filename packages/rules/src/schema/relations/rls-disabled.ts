import { granteesOf, verbsOf, whoIs } from '@sbtools/access';
import { qualifiedName } from '@sbtools/schema';
import { plural } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const rlsDisabled: Rule = defineRule({
  code: 'RLS_DISABLED',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      const grantees = granteesOf(audit, table);
      const callers = grantees.callers.filter(({ privileges }) => !privileges.isSubjectTo(table));
      const isGuardedParent = audit.world.table(table.partitionOf?.table ?? '')?.rlsEnabled === true;
      if (callers.length === 0 || table.kind === 'foreign' || (isGuardedParent && !table.rlsEnabled)) return [];
      const isServed = audit.world.serves(table.schema);
      const policies = audit.world.policies(table.id).length;
      const cause = table.rlsEnabled
        ? 'the role owns the table or bypasses row-level security'
        : `row-level security is off${policies > 0 ? `, so its ${plural(policies, 'policy', 'policies')} cannot apply` : ''}`;
      const aside = isServed ? '' : ` Only the API's list of schemas keeps it out of reach.`;
      return [
        {
          object: table,
          at: table.rlsChangedAt,
          severity: isServed ? 'error' : 'warning',
          message: `${whoIs(callers)} can ${verbsOf(grantees.commands)} every row of ${table.id}: ${cause}.${aside}`,
          fix: table.rlsEnabled
            ? `alter table ${qualifiedName(table)} force row level security;`
            : `alter table ${qualifiedName(table)} enable row level security;${policies > 0 ? '' : '\n-- Then add policies; sbt studio-rls-check proposes some.'}`,
        },
      ];
    }),
});
