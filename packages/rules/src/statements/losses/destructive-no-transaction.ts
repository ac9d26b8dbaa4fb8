import { isAtomic } from '@sbtools/runners';
import { defineRule, type Rule } from '../../define-rule.js';
import { destroyedBy } from '../change-parts.js';

export const destructiveNoTransaction: Rule = defineRule({
  code: 'DESTRUCTIVE_NO_TRANSACTION',
  severity: 'warning',
  category: 'data-loss',
  target: 'statement',
  on: ['drop', 'alterTable', 'truncate'],
  check(subject) {
    const { step, facts, transaction } = subject;
    const [objectId] = destroyedBy(subject);
    if (objectId === undefined || step.inTransactionBlock) return undefined;
    if (isAtomic(facts.execution) && transaction.number === 0) {
      if (facts.execution !== 'pipeline' || subject.config.runnerWrapsFiles) return undefined;
      return {
        objectId,
        severity: 'info',
        message: `Data of ${objectId} is destroyed outside BEGIN and COMMIT. The Supabase CLI undoes that if the file fails, but psql -f does not.`,
        fix: '-- Set "runnerWrapsFiles" in .sbt/config.json if only the Supabase CLI or sbt runs these files.',
      };
    }
    return {
      objectId,
      message: `Data of ${objectId} is destroyed outside BEGIN and COMMIT, so a later failure may not bring it back.`,
      fix: `-- Put this and what depends on it between BEGIN and COMMIT${facts.execution === 'unknown' ? ', or set "runnerWrapsFiles" in .sbt/config.json if your runner does' : ''}.`,
    };
  },
});
