import { defineRule, type Rule } from '../../define-rule.js';
import { destroyedBy } from '../change-parts.js';

export const destructiveNoTransaction: Rule = defineRule({
  code: 'DESTRUCTIVE_NO_TRANSACTION',
  severity: 'warning',
  category: 'data-loss',
  target: 'statement',
  on: ['drop', 'alterTable', 'truncate'],
  check(subject) {
    const { step, config, facts } = subject;
    const [objectId] = destroyedBy(subject);
    if (objectId === undefined || step.inTransactionBlock || (config.runnerWrapsFiles && facts.transactional))
      return undefined;
    return {
      objectId,
      message: `Data of ${objectId} is destroyed outside BEGIN and COMMIT, so a later failure may not bring it back.`,
      fix: '-- Put the file between BEGIN and COMMIT, or set "runnerWrapsFiles" in .sbt/config.json if your runner does.',
    };
  },
});
