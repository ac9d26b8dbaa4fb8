import { listed } from '@sbtools/sdk';
import { nullableKeyColumns } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';
import { addedConstraint } from '../change-parts.js';
import { inStages, notNullStages } from '../fix-sql.js';

export const primaryKeyOnNullable: Rule = defineRule({
  code: 'PRIMARY_KEY_ON_NULLABLE',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['keyOnNullable'],
  check(subject) {
    const added = addedConstraint(subject, 'primary_key');
    if (!added) return undefined;
    const columns = nullableKeyColumns(added.table, added.constraint, subject.catalog);
    return {
      message: `The key needs ${listed(columns)} to be NOT NULL. Reads and writes of ${added.table.id} wait while every row is tested.`,
      fix: inStages(...notNullStages(added.table, columns), `${subject.step.text()};`),
    };
  },
});
