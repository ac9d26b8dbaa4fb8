import { defineRule, type Rule } from '../../define-rule.js';

export const lockOutsideTransaction: Rule = defineRule({
  code: 'LOCK_OUTSIDE_TRANSACTION',
  severity: 'warning',
  category: 'broken',
  target: 'statement',
  on: ['lock'],
  check: ({ step, facts: { execution } }) =>
    !step.inTransactionBlock &&
    step.statement === step.outer &&
    (execution === 'statements' || execution === 'pipeline') && {
      message: `LOCK TABLE fails outside a transaction block, and ${execution === 'pipeline' ? 'some versions of the Supabase CLI open none' : 'this file runs in none'}.`,
      fix: `begin;\n${step.text()};\n-- The work that needs the lock goes here.\ncommit;`,
    },
});
