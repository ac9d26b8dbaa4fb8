import { type ChangeRule, stallRule } from '../rule.js';

export const truncateLocksTable: ChangeRule = stallRule({
  code: 'TRUNCATE_LOCKS_TABLE',
  on: ['truncate'],
  check: (_subject, { table }) => ({
    message: `${table.id} gets new storage, and its reads and writes wait until this transaction ends.`,
    fix: '-- Remove the rows in batches outside the migration, or give this a migration of its own and waive it.',
  }),
});
