import { alteredTable } from '../change-parts.js';
import { inStages, notNullStages } from '../fix-sql.js';
import { type ChangeRule, stallRule } from '../rule.js';

export const notNullScansTable: ChangeRule = stallRule({
  code: 'NOT_NULL_SCANS_TABLE',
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
