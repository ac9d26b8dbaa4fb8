import { defineRule, type Rule } from '../../define-rule.js';

export const reindexNotConcurrent: Rule = defineRule({
  code: 'REINDEX_NOT_CONCURRENT',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['reindex'],
  check: ({ step }, { table }) => ({
    message: `Writes to ${table.id}, and nearly all queries on it, wait until it is reindexed.`,
    fix: `${step.text().replace(/\b(index|table)\b/i, '$& concurrently')};`,
  }),
});
