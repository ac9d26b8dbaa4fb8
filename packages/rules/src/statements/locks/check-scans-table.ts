import { addedConstraint } from '../change-parts.js';
import { alter, constraintName, inStages } from '../fix-sql.js';
import { type ChangeRule, stallRule } from '../rule.js';

export const checkScansTable: ChangeRule = stallRule({
  code: 'CHECK_SCANS_TABLE',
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
