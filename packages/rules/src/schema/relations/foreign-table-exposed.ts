import { granteesOf, revokeAll, verbsOf, whoIs } from '@sbtools/access';
import type { Report, SchemaRule } from '../rule.js';

export const foreignTableExposed: SchemaRule = {
  code: 'FOREIGN_TABLE_EXPOSED',
  severity: 'error',
  category: 'exposure',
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
};
