import { type ChangeRule, stallRule } from '../rule.js';

export const storageChangeRewrites: ChangeRule = stallRule({
  code: 'STORAGE_CHANGE_REWRITES',
  on: ['storage'],
  check: (_subject, { table }) => ({
    message: `This copies all of ${table.id} to new storage. Reads and writes wait meanwhile.`,
    fix: '-- Fill a new table that has the setting and switch over, or run this in a quiet period and waive it.',
  }),
});
