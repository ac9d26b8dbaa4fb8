import { defineRule, type Rule } from '../../define-rule.js';
import { addedColumn, alteredTable } from '../change-parts.js';
import { inStages, notNullStages } from '../fix-sql.js';
import { notNullByCheck } from '../remedies/low-lock.js';

export const notNullScansTable: Rule = defineRule({
  code: 'NOT_NULL_SCANS_TABLE',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['notNull'],
  check(subject, work) {
    const { change } = subject;
    const table = alteredTable(subject);
    const added = addedColumn(subject)?.column.name;
    const column =
      added ??
      (change.kind === 'alterTable' && 'column' in change && change.action !== 'addColumn' ? change.column : undefined);
    if (!table || column === undefined) return undefined;
    const isSetNotNull = change.kind === 'alterTable' && change.action === 'setNotNull';
    return {
      variant: column,
      message: `Reads and writes of ${work.table.id} wait while every row is tested for a NULL ${column}. One NULL fails the migration.`,
      remedy: isSetNotNull ? notNullByCheck(subject, table, column) : undefined,
      fix: isSetNotNull
        ? inStages(...notNullStages(table, [column]))
        : '-- Leave the virtual column nullable, and give it a NOT VALID check that a later migration validates.',
    };
  },
});
