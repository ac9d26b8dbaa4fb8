import { defineRule, type Rule } from '../../define-rule.js';
import { concurrently } from '../remedies/low-lock.js';

export const indexNotConcurrent: Rule = defineRule({
  code: 'INDEX_NOT_CONCURRENT',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['index'],
  check(subject, { table }) {
    const { change, catalog, step } = subject;
    if (change.kind !== 'createIndex' || catalog.table(change.table)?.kind === 'partitioned') return undefined;
    return {
      message: `Writes to ${table.id} wait until this index is built.`,
      variant: change.name,
      remedy: concurrently(subject, 'index'),
      fix: `-- In a migration of its own:\n${step.text().replace(/\bindex\b/i, '$& concurrently')};`,
    };
  },
});
