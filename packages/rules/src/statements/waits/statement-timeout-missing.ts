import { blocksWrites } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';
import { durationOf } from '../locked-steps.js';

const LONGEST_MS = 3_600_000;

export const statementTimeoutMissing: Rule = defineRule({
  code: 'STATEMENT_TIMEOUT_MISSING',
  severity: 'info',
  category: 'locking',
  target: 'statement',
  on: ['alterTable', 'createIndex', 'data', 'reindex'],
  check({ effects, transaction, catalog, isOld }) {
    const work = effects.find(
      (effect) => effect.work && isOld(effect.table) && blocksWrites(transaction.lockFor(effect)),
    );
    const timeout = durationOf(catalog.setting('statement_timeout') ?? '0');
    return (
      work &&
      !(timeout > 0 && timeout <= LONGEST_MS) && {
        objectId: work.table.id,
        message: `Nothing limits how long this keeps ${work.table.id} locked.`,
        fix: "set statement_timeout = '1min';",
      }
    );
  },
});
