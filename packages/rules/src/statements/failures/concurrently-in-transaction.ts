import { defineRule, type Rule } from '../../define-rule.js';
import { needsOwnTransaction } from '../transaction.js';

/** How to tell a runner that always wraps a file not to. */
const MARKERS: Record<string, string> = {
  goose: '+goose NO TRANSACTION',
  dbmate: 'transaction:false',
  'sql-migrate': 'notransaction',
  sqlx: 'no-transaction',
};

export const concurrentlyInTransaction: Rule = defineRule({
  code: 'CONCURRENTLY_IN_TRANSACTION',
  severity: 'error',
  category: 'broken',
  target: 'statement',
  on: ['createIndex', 'drop', 'reindex', 'vacuum', 'cluster', 'alterTable', 'configure', 'other'],
  check({ change, step, facts, layout, config }) {
    if (!needsOwnTransaction(change)) return undefined;
    const fix = `-- Alone in its file, with no BEGIN${MARKERS[layout] ? `, and with ${MARKERS[layout]}` : ''}:\n${step.text()};`;
    const isNested = step.statement !== step.outer;
    if (step.inTransactionBlock || isNested)
      return {
        severity: step.conditional || step.guarded ? 'warning' : 'error',
        message: `PostgreSQL refuses to run this inside ${isNested ? 'a DO block or function' : 'a transaction'}.`,
        fix,
      };
    const isWrapped =
      facts.transactional &&
      (layout === 'drizzle' || layout in MARKERS || (config.runnerWrapsFiles === true && layout === 'bare'));
    return (
      isWrapped && {
        severity: 'warning',
        message: 'Your runner puts this file in a transaction, where PostgreSQL refuses to run this.',
        fix,
      }
    );
  },
});
