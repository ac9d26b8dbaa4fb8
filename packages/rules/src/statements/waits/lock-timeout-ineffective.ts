import { defineRule, type Rule } from '../../define-rule.js';
import { durationOf, tablesBlockedBy } from '../locked-steps.js';

const LONGEST_MS = 60_000;

export const lockTimeoutIneffective: Rule = defineRule({
  code: 'LOCK_TIMEOUT_INEFFECTIVE',
  severity: 'info',
  category: 'locking',
  target: 'file',
  check(_subject, steps) {
    const locking = steps.filter((past) => tablesBlockedBy(past).length > 0);
    const weak = locking.find(
      ({ lockTimeout }) =>
        lockTimeout !== undefined && !(durationOf(lockTimeout) > 0 && durationOf(lockTimeout) <= LONGEST_MS),
    );
    const fix = "set lock_timeout = '5s';";
    if (weak)
      return {
        at: weak.step.location,
        message: `A lock timeout of ${weak.lockTimeout} lets queries queue behind this statement for too long.`,
        fix,
      };
    const setAt = steps.findIndex(({ step: { change } }) => change.kind === 'set' && change.name === 'lock_timeout');
    const [first] = locking;
    return (
      first &&
      steps.indexOf(first) < setAt && {
        at: first.step.location,
        message: 'The lock timeout is set only after this statement has taken its lock.',
        fix,
      }
    );
  },
});
