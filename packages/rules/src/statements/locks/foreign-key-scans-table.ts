import { defineRule, type Rule } from '../../define-rule.js';
import { addedConstraint, writtenName } from '../change-parts.js';
import { alter, blocked, columnList, constraintName, inStages } from '../fix-sql.js';

export const foreignKeyScansTable: Rule = defineRule({
  code: 'FOREIGN_KEY_SCANS_TABLE',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['foreignKey'],
  check(subject, { lock }) {
    const added = addedConstraint(subject, 'foreign_key');
    const target = added?.constraint.references;
    if (!added || !target) return undefined;
    const { table, constraint, before } = added;
    const name = constraintName(table, constraint);
    const parent = `${writtenName(target.table)}${target.columns.length > 0 ? ` ${columnList(target.columns)}` : ''}`;
    const clause = [
      `add constraint ${name} foreign key ${columnList(constraint.columns)} references ${parent}`,
      constraint.suffix?.trim(),
    ]
      .filter(Boolean)
      .join(' ');
    // PostgreSQL takes NOT VALID on a partition, but not on its parent. The parent's key then adopts theirs.
    const holders = table.kind === 'partitioned' ? subject.catalog.children(table.id) : [table];
    return {
      objectId: table.id,
      variant: name,
      message: `${blocked(lock)} to ${table.id}, and writes to ${target.table.name}, wait while every row is looked up.`,
      fix: inStages(
        [...before, ...holders.map((each) => alter(each, `${clause} not valid`))],
        holders.map((each) => alter(each, `validate constraint ${name}`)),
        table.kind === 'partitioned' ? alter(table, clause) : [],
      ),
    };
  },
});
