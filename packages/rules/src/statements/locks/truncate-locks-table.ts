import { defineRule, type Rule } from '../../define-rule.js';

export const truncateLocksTable: Rule = defineRule({
  code: 'TRUNCATE_LOCKS_TABLE',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['truncate'],
  check: (_subject, { table }) => ({
    message: `${table.id} gets new storage, and its reads and writes wait until this transaction ends.`,
    fix: '-- Remove the rows in batches outside the migration, or give this a migration of its own and waive it.',
  }),
});
