import { defineRule, type Rule } from '../../define-rule.js';
import { addedConstraint } from '../change-parts.js';
import { alter, constraintName, inStages } from '../fix-sql.js';
import { validatingLater } from '../remedies/low-lock.js';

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
    const clause = `add constraint ${name} check (${constraint.expression?.text})${constraint.noInherit ? ' no inherit' : ''}`;
    return {
      variant: name,
      message: `Reads and writes of ${scanned.id} wait while every row is tested against this check.`,
      remedy: validatingLater(subject, added, name, clause),
      fix: inStages([...before, alter(table, `${clause} not valid`)], alter(table, `validate constraint ${name}`)),
    };
  },
});
