import { quoteIdent } from '@sbtools/schema';
import { lacksValue } from '@sbtools/sql/effects';
import { alter, inStages, notNullStages } from '../fix-sql.js';
import { alterRule, type ChangeRule } from '../rule.js';

export const requiredColumn: ChangeRule = alterRule({
  code: 'REQUIRED_COLUMN',
  severity: 'warning',
  category: 'broken',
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
