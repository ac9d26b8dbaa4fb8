import { defineRule, type Rule } from '../../define-rule.js';
import { alreadyLocked, blocked } from '../fix-sql.js';
import { inLaterTransaction } from '../remedies/low-lock.js';

export const validateUnderLock: Rule = defineRule({
  code: 'VALIDATE_UNDER_LOCK',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['validate'],
  check: (subject, work) => ({
    pendingWith: work.pendingWith,
    message: `${alreadyLocked(work, subject.runner)} ${blocked(work.lock)} wait for the whole validation.`,
    remedy: work.pendingWith ? undefined : inLaterTransaction(subject),
    fix: work.pendingWith
      ? `-- Deploy ${work.pendingWith} first.`
      : `-- Move this to a later migration:\n${subject.step.text()};`,
  }),
});
