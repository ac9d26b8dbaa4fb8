import { enclosingTransaction } from '@sbtools/runners';
import { defineRule, type Rule } from '../../define-rule.js';
import { needsOwnTransaction } from '../transaction.js';

export const concurrentlyInTransaction: Rule = defineRule({
  code: 'CONCURRENTLY_IN_TRANSACTION',
  severity: 'error',
  category: 'broken',
  target: 'statement',
  on: ['createIndex', 'drop', 'reindex', 'vacuum', 'cluster', 'alterTable', 'configure', 'other'],
  check({ change, step, file, facts, runner }) {
    if (!needsOwnTransaction(change)) return undefined;
    const fix = `-- Alone in its file, with no BEGIN:\n${step.text()};`;
    const isNested = step.statement !== step.outer;
    if (step.inTransactionBlock || isNested)
      return {
        severity: step.conditional || step.guarded ? 'warning' : 'error',
        message: `PostgreSQL refuses to run this inside ${isNested ? 'a DO block or function' : 'a transaction'}.`,
        fix,
      };
    const isWrapped = enclosingTransaction(runner, file, facts.execution, step.outer.start) === 'runner';
    return (
      isWrapped && {
        severity: 'warning',
        message: `${runner.title} does not run this file outside a transaction, and PostgreSQL refuses to run this inside one.`,
        fix,
      }
    );
  },
});
