import { granteesOf, rankOf, verbsOf, whoAmong, whoIs } from '@sbtools/access';
import { qualifiedName } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { migration } from '../remedies.js';
import type { Report } from '../rule.js';

export const partitionWithoutRls: Rule = defineRule({
  code: 'PARTITION_WITHOUT_RLS',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      const parent = audit.index.table(table.partitionOf?.table ?? '');
      const grantees =
        parent?.rlsEnabled && !table.rlsEnabled && table.kind !== 'foreign' ? granteesOf(audit, table) : undefined;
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
          message: `${whoIs(grantees.callers)} can ${verbsOf(grantees.commands)} every row of the partition ${table.id} by naming it. The policies of ${parent?.id} do not apply there.`,
          ...migration(
            'Enable row-level security on the partition',
            `alter table ${qualifiedName(table)} enable row level security;`,
          ),
        },
      ];
    }),
});
