import { granteesOf, verbsOf, whoIs } from '@sbtools/access';
import { qualifiedName } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const partitionWithoutRls: Rule = defineRule({
  code: 'PARTITION_WITHOUT_RLS',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      const parent = audit.world.table(table.partitionOf?.table ?? '');
      const grantees =
        parent?.rlsEnabled && !table.rlsEnabled && table.kind !== 'foreign' ? granteesOf(audit, table) : undefined;
      if (!grantees?.callers.length) return [];
      return [
        {
          object: table,
          severity: audit.world.serves(table.schema) ? 'error' : 'warning',
          message: `${whoIs(grantees.callers)} can ${verbsOf(grantees.commands)} every row of the partition ${table.id} by naming it. The policies of ${parent?.id} do not apply there.`,
          fix: `alter table ${qualifiedName(table)} enable row level security;`,
        },
      ];
    }),
});
