import { quoteIdent } from '@sbtools/schema';
import { lacksValue } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';
import { alter, inStages, notNullStages } from '../fix-sql.js';

export const requiredColumn: Rule = defineRule({
  code: 'REQUIRED_COLUMN',
  severity: 'warning',
  category: 'broken',
  target: 'alterTable',
  on: ['addColumn'],
  check({ change: { column, constraints }, catalog }, table) {
    if (!(column.notNull || constraints.some(({ type }) => type === 'primary_key')) || !lacksValue(column, catalog))
      return undefined;
    return {
      objectId: table.id,
      variant: column.name,
      message: `${column.name} is NOT NULL and has no default, so this fails if ${table.id} has any row.`,
      fix: inStages(
        [alter(table, `add column ${quoteIdent(column.name)} ${column.type}`), '-- Fill it in for the existing rows.'],
        ...notNullStages(table, [column.name]),
      ),
    };
  },
});
