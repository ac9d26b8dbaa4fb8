import { defineRule, type Rule } from '../../define-rule.js';
import { blocked } from '../fix-sql.js';

export const validateUnderLock: Rule = defineRule({
  code: 'VALIDATE_UNDER_LOCK',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['validate'],
  check: ({ step }, { table, lock }) => ({
    message: `This transaction has already locked ${table.id}. ${blocked(lock)} wait for the whole validation.`,
    fix: `-- Move this to a later migration:\n${step.text()};`,
  }),
});
