import { defineRule, type Rule } from '../../define-rule.js';

export const storageChangeRewrites: Rule = defineRule({
  code: 'STORAGE_CHANGE_REWRITES',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['storage'],
  check: (_subject, { table }) => ({
    message: `This copies all of ${table.id} to new storage. Reads and writes wait meanwhile.`,
    fix: '-- Fill a new table that has the setting and switch over, or run this in a quiet period and waive it.',
  }),
});
