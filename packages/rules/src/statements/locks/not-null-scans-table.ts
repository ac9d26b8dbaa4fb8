import { defineRule, type Rule } from '../../define-rule.js';
import { alteredTable } from '../change-parts.js';
import { inStages, notNullStages } from '../fix-sql.js';

export const notNullScansTable: Rule = defineRule({
  code: 'NOT_NULL_SCANS_TABLE',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['notNull'],
  check(subject, stall) {
    const { change } = subject;
    const table = alteredTable(subject);
    if (!table || change.kind !== 'alterTable' || change.action !== 'setNotNull') return undefined;
    return {
      variant: change.column,
      message: `Reads and writes of ${stall.table.id} wait while every row is tested for a NULL ${change.column}. One NULL fails the migration.`,
      fix: inStages(...notNullStages(table, [change.column])),
    };
  },
});
