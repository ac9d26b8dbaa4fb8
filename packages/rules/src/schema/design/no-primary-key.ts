import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const noPrimaryKey: Rule = defineRule({
  code: 'NO_PRIMARY_KEY',
  severity: 'info',
  category: 'performance',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      if (
        table.kind === 'foreign' ||
        table.partitionOf ||
        table.columnsUnknown ||
        table.constraints.some(({ type }) => type === 'primary_key')
      )
        return [];
      return [
        {
          object: table,
          message: `${table.id} has no primary key, so replication cannot follow its updates, and a dropped column could not be restored.`,
          fix: '-- Add a primary key.',
        },
      ];
    }),
});
