import { defineRule, type Rule } from '../../define-rule.js';
import { blocked } from '../fix-sql.js';

export const scanUnderLock: Rule = defineRule({
  code: 'SCAN_UNDER_LOCK',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['held'],
  check({ step, change }, { table, lock }) {
    const marker = change.kind === 'data' && change.verb === 'update' ? '-- sbt:backfill\n' : '';
    return {
      message: `This transaction has already locked ${table.id}. ${blocked(lock)} wait while this statement goes through its rows.`,
      fix: `-- Move this to a later migration:\n${marker}${step.text()};`,
    };
  },
});
