import { defineRule, type Rule } from '../../define-rule.js';
import { alreadyLocked, blocked } from '../fix-sql.js';
import { inLaterTransaction } from '../remedies/low-lock.js';

export const scanUnderLock: Rule = defineRule({
  code: 'SCAN_UNDER_LOCK',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['held'],
  check(subject, work) {
    const { step, change, runner } = subject;
    const marker = change.kind === 'data' && change.verb === 'update' ? '-- sbt:backfill\n' : '';
    return {
      pendingWith: work.pendingWith,
      message: `${alreadyLocked(work, runner)} ${blocked(work.lock)} wait while this statement goes through its rows.`,
      remedy: work.pendingWith ? undefined : inLaterTransaction(subject),
      fix: work.pendingWith
        ? `-- Deploy ${work.pendingWith} first.`
        : `-- Move this to a later migration:\n${marker}${step.text()};`,
    };
  },
});
