import { granteesOf, rankOf, revokeAll, verbsOf, whoAmong, whoIs } from '@sbtools/access';
import { defineRule, type Rule } from '../../define-rule.js';
import { migration } from '../remedies.js';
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
          severity: audit.index.serves(table.schema) ? 'error' : 'warning',
          harm: rankOf(
            whoAmong(grantees.callers),
            grantees.commands.map((command) => ({ table: table.id, command })),
            audit,
          ),
          steps: [`Query ${table.id} by its name.`],
          message: `${whoIs(grantees.callers)} can ${verbsOf(grantees.commands)} every row of the foreign table ${table.id}, which cannot have row-level security.`,
          ...migration('Revoke the table from the API', revokeAll(table, grantees)),
        },
      ];
    }),
});
