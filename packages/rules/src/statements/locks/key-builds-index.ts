import { qualifiedName } from '@sbtools/schema';
import { nullableKeyColumns } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';
import { addedConstraint } from '../change-parts.js';
import { alter, blocked, columnList, constraintName, inStages, notNullStages } from '../fix-sql.js';
import { keyFromIndex } from '../remedies/low-lock.js';

export const keyBuildsIndex: Rule = defineRule({
  code: 'KEY_BUILDS_INDEX',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['key'],
  check(subject, { lock }) {
    const added = addedConstraint(subject, 'unique', 'primary_key');
    if (!added) return undefined;
    const { table, constraint, before } = added;
    const name = constraintName(table, constraint);
    const options = `${constraint.include ? ` include ${columnList(constraint.include)}` : ''}${constraint.nullsNotDistinct ? ' nulls not distinct' : ''}`;
    const adopt = `add constraint ${name} ${constraint.type === 'unique' ? 'unique' : 'primary key'} using index ${name} ${constraint.suffix ?? ''}`;
    const stages = [
      before,
      ...notNullStages(table, nullableKeyColumns(table, constraint, subject.catalog)),
      `create unique index concurrently ${name} on ${qualifiedName(table)} ${columnList(constraint.columns)}${options};`,
      alter(table, adopt.trim()),
    ];
    return {
      objectId: table.id,
      variant: name,
      message: `${blocked(lock)} wait while the index behind this key is built on ${table.id}.`,
      remedy: keyFromIndex(subject, added, stages.slice(1)),
      fix:
        table.kind === 'table'
          ? inStages(...stages)
          : '-- Add the key to each partition from an index built concurrently, then to the parent.',
    };
  },
});
