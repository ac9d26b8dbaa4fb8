import { quoteIdent } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { addedColumn } from '../change-parts.js';
import { alter, backfill, inStages } from '../fix-sql.js';

export const generatedColumnRewrites: Rule = defineRule({
  code: 'GENERATED_COLUMN_REWRITES',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['generatedColumn'],
  check(subject, work) {
    const added = addedColumn(subject);
    const message = `Computing this column for every row rewrites ${work.table.id}. Reads and writes wait meanwhile.`;
    if (!added?.column.generated) return { message };
    const { table, column } = added;
    return {
      message,
      variant: column.name,
      fix: inStages(
        [alter(table, `add column ${quoteIdent(column.name)} ${column.type}`), '-- Keep it current with a trigger.'],
        backfill(table, column.name, added.column.generated.text),
      ),
    };
  },
});
