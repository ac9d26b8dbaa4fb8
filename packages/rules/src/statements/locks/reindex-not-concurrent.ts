import { type ChangeRule, stallRule } from '../rule.js';

export const reindexNotConcurrent: ChangeRule = stallRule({
  code: 'REINDEX_NOT_CONCURRENT',
  on: ['reindex'],
  check: ({ step }, { table }) => ({
    message: `Writes to ${table.id}, and nearly all queries on it, wait until it is reindexed.`,
    fix: `${step.text().replace(/\b(index|table)\b/i, '$& concurrently')};`,
  }),
});
