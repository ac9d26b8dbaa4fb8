import { defineRule, type Rule } from '../../define-rule.js';
import { concurrently } from '../remedies/low-lock.js';

export const reindexNotConcurrent: Rule = defineRule({
  code: 'REINDEX_NOT_CONCURRENT',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['reindex'],
  check: (subject, { table }) => ({
    message: `Writes to ${table.id}, and nearly all queries on it, wait until it is reindexed.`,
    remedy: concurrently(subject, 'index', 'table'),
    fix: `${subject.step.text().replace(/\b(index|table)\b/i, '$& concurrently')};`,
  }),
});
