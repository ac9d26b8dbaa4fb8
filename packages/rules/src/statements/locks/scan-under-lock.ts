import { blocked } from '../fix-sql.js';
import { type ChangeRule, stallRule } from '../rule.js';

export const scanUnderLock: ChangeRule = stallRule({
  code: 'SCAN_UNDER_LOCK',
  on: ['held'],
  check({ step, change }, { table, lock }) {
    const marker = change.kind === 'data' && change.verb === 'update' ? '-- sbt:backfill\n' : '';
    return {
      message: `This transaction has already locked ${table.id}. ${blocked(lock)} wait while this statement goes through its rows.`,
      fix: `-- Move this to a later migration:\n${marker}${step.text()};`,
    };
  },
});
