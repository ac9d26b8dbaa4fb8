import { enclosingTransaction } from '@sbtools/runners';
import { defineRule, type Rule } from '../../define-rule.js';

export const nestedTransaction: Rule = defineRule({
  code: 'NESTED_TRANSACTION',
  severity: 'warning',
  category: 'hygiene',
  target: 'statement',
  on: ['transaction'],
  check({ change, step, file, facts, runner }) {
    if (change.action !== 'begin') return undefined;
    if (step.inTransactionBlock)
      return {
        message: 'A transaction is already open. PostgreSQL ignores this BEGIN, so the next COMMIT ends the outer one.',
        fix: '-- Remove this BEGIN, or use a savepoint.',
      };
    return (
      facts.execution === 'transaction' &&
      enclosingTransaction(runner, file, facts.execution, step.outer.start) === 'runner' && {
        severity: 'info',
        message: `${runner.title} has opened a transaction. This file's COMMIT ends it early, before the migration is recorded.`,
        fix: '-- Remove BEGIN and COMMIT.',
      }
    );
  },
});
