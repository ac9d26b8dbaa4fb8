import { granteesOf, revokeAll, verbsOf, whoIs } from '@sbtools/access';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const foreignTableExposed: Rule = defineRule({
  code: 'FOREIGN_TABLE_EXPOSED',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      const grantees = table.kind === 'foreign' ? granteesOf(audit, table) : undefined;
      if (!grantees?.callers.length) return [];
      return [
        {
          object: table,
          severity: audit.world.serves(table.schema) ? 'error' : 'warning',
          message: `${whoIs(grantees.callers)} can ${verbsOf(grantees.commands)} every row of the foreign table ${table.id}, which cannot have row-level security.`,
          fix: revokeAll(table, grantees),
        },
      ];
    }),
});
