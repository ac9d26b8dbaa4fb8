import { defineRule, type Rule } from '../../define-rule.js';
import { alreadyLocked, blocked } from '../fix-sql.js';

export const validateUnderLock: Rule = defineRule({
  code: 'VALIDATE_UNDER_LOCK',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['validate'],
  check: ({ step, runner }, work) => ({
    pendingWith: work.pendingWith,
    message: `${alreadyLocked(work, runner)} ${blocked(work.lock)} wait for the whole validation.`,
    fix: work.pendingWith
      ? `-- Deploy ${work.pendingWith} first.`
      : `-- Move this to a later migration:\n${step.text()};`,
  }),
});
