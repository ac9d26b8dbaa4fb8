import { supports } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { addedConstraint, writtenName } from '../change-parts.js';
import { alter, blocked, columnList, constraintName, inStages } from '../fix-sql.js';
import { validatingLater } from '../remedies/low-lock.js';

export const foreignKeyScansTable: Rule = defineRule({
  code: 'FOREIGN_KEY_SCANS_TABLE',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['foreignKey', 'enforce'],
  check(subject, { lock, cause, table: scanned }) {
    if (cause === 'enforce')
      return {
        message: `Reads and writes of ${scanned.id} wait while every row is looked up.`,
        fix: '-- Drop the constraint and add it again NOT VALID. Validate it in a later migration.',
      };
    const added = addedConstraint(subject, 'foreign_key');
    const target = added?.constraint.references;
    if (!added || !target) return undefined;
    const { table, constraint, before } = added;
    if (constraint.temporal)
      return {
        message: `${blocked(lock)} to ${table.id} wait while every row is looked up.`,
        fix: '-- Add it NOT VALID, and validate it in a later migration.',
      };
    const name = constraintName(table, constraint);
    const parent = `${writtenName(target.table)}${target.columns.length > 0 ? ` ${columnList(target.columns)}` : ''}`;
    const clause = [
      `add constraint ${name} foreign key ${columnList(constraint.columns)} references ${parent}`,
      constraint.suffix?.trim(),
    ]
      .filter(Boolean)
      .join(' ');
    // Before 18, PostgreSQL takes NOT VALID on a partition, but not on its parent. The parent's key then adopts theirs.
    const isByPartition =
      table.kind === 'partitioned' && !supports(subject.settings.postgresVersion, 'notValidForeignKeyOnPartitioned');
    const holders = isByPartition ? subject.catalog.children(table.id) : [table];
    return {
      objectId: table.id,
      variant: name,
      message: `${blocked(lock)} to ${table.id}, and writes to ${target.table.name}, wait while every row is looked up.`,
      remedy: validatingLater(subject, added, name, clause),
      fix: inStages(
        [...before, ...holders.map((each) => alter(each, `${clause} not valid`))],
        holders.map((each) => alter(each, `validate constraint ${name}`)),
        isByPartition ? alter(table, clause) : [],
      ),
    };
  },
});
