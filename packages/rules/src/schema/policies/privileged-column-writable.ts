import { rankOf } from '@sbtools/access';
import { defineRule, type Rule } from '../../define-rule.js';
import { trustedColumns, withholdColumns } from '../column-grants.js';
import { objectNamed } from '../exposure-report.js';
import type { Report } from '../rule.js';

export const privilegedColumnWritable: Rule = defineRule({
  code: 'PRIVILEGED_COLUMN_WRITABLE',
  severity: 'warning',
  category: 'exposure',
  target: 'schema',
  check(audit) {
    const { privilegedColumns, escalations, promotions } = audit.exposures;
    const told = new Set([...escalations, ...promotions].map(({ flaw }) => `${flaw.table}.${flaw.column}`));
    return privilegedColumns.flatMap(({ table: tableId, column, policy, evidence, isWeak }): Report[] => {
      const [id, table] = [`${tableId}.${column}`, audit.index.table(tableId)];
      if (!table || told.has(id)) return [];
      told.add(id);
      return [
        {
          object: { ...table, id },
          at: objectNamed(policy, audit)?.origin,
          category: isWeak ? 'hardening' : 'exposure',
          harm: rankOf('member', [], audit),
          message: `Users can set ${column} in their own rows of ${tableId} to what they like, though ${evidence}.`,
          steps: [`Update their own row of ${tableId}, with any ${column}.`],
          ...withholdColumns(table, 'update', trustedColumns(table, 'update', audit), audit),
        },
      ];
    });
  },
});
