import { defineRule, type Rule } from '../../define-rule.js';

export const lockOutsideTransaction: Rule = defineRule({
  code: 'LOCK_OUTSIDE_TRANSACTION',
  severity: 'warning',
  category: 'broken',
  target: 'statement',
  on: ['lock'],
  check: ({ step, transaction, layout }) =>
    !step.inTransactionBlock &&
    step.statement === step.outer &&
    (!transaction.wrapsFile || layout === 'supabase') && {
      message: 'LOCK TABLE fails outside a transaction block, and some versions of the Supabase CLI open none.',
      fix: `begin;\n${step.text()};\n-- The work that needs the lock goes here.\ncommit;`,
    },
});
