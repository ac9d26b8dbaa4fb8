import { blocked } from '../fix-sql.js';
import { type ChangeRule, stallRule } from '../rule.js';

export const validateUnderLock: ChangeRule = stallRule({
  code: 'VALIDATE_UNDER_LOCK',
  on: ['validate'],
  check: ({ step }, { table, lock }) => ({
    message: `This transaction has already locked ${table.id}. ${blocked(lock)} wait for the whole validation.`,
    fix: `-- Move this to a later migration:\n${step.text()};`,
  }),
});
