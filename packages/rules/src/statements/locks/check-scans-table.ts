import { defineRule, type Rule } from '../../define-rule.js';
import { addedConstraint } from '../change-parts.js';
import { alter, constraintName, inStages } from '../fix-sql.js';

export const checkScansTable: Rule = defineRule({
  code: 'CHECK_SCANS_TABLE',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['check'],
  check(subject, { table: scanned }) {
    const added = addedConstraint(subject, 'check');
    if (!added) return undefined;
    const { table, constraint, before } = added;
    const name = constraintName(table, constraint);
    return {
      variant: name,
      message: `Reads and writes of ${scanned.id} wait while every row is tested against this check.`,
      fix: inStages(
        [
          ...before,
          alter(
            table,
            `add constraint ${name} check (${constraint.expression?.text})${constraint.noInherit ? ' no inherit' : ''} not valid`,
          ),
        ],
        alter(table, `validate constraint ${name}`),
      ),
    };
  },
});
