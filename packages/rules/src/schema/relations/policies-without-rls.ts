import { granteesOf } from '@sbtools/access';
import { qualifiedName } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { migration } from '../remedies.js';
import type { Report } from '../rule.js';

export const policiesWithoutRls: Rule = defineRule({
  code: 'POLICIES_WITHOUT_RLS',
  severity: 'warning',
  category: 'hardening',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      const isIdle = !table.rlsEnabled && audit.index.policies(table.id).length > 0;
      // Where an API role can reach the table, RLS_DISABLED says so.
      if (!isIdle || audit.callers.length === 0 || granteesOf(audit, table).callers.length > 0) return [];
      return [
        {
          object: table,
          at: table.rlsChangedAt,
          message: `${table.id} has policies, but row-level security is off. The first grant will open every row.`,
          ...migration('Enable row-level security', `alter table ${qualifiedName(table)} enable row level security;`),
        },
      ];
    }),
});
