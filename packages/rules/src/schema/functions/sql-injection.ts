import { deedsOf, executorsOf, revokeExecute, whoIs } from '@sbtools/access';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const sqlInjection: Rule = defineRule({
  code: 'SQL_INJECTION',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.functions.flatMap((routine): Report[] => {
      if (!/\bexecute\b/i.test(routine.body)) return [];
      const steering = executorsOf(audit, routine).flatMap((caller) => {
        const { dynamic } = deedsOf(audit, routine, caller);
        return dynamic === undefined ? [] : { caller, argument: dynamic };
      });
      const callers = steering.map(({ caller }) => caller);
      const argument = steering.find((each) => each.argument !== '')?.argument;
      if (argument !== undefined) {
        const isDefiner = routine.security === 'definer';
        return [
          {
            object: routine,
            ...(!isDefiner && { severity: 'warning', category: 'hardening' }),
            message: `${whoIs(callers)} can run SQL of their own through ${routine.id}${isDefiner ? ", with its owner's rights" : ''}: ${argument} is pasted into a statement unquoted.`,
            fix: `-- Pass values with USING, and names with format('%I'). Until then:\n${revokeExecute(routine, callers)}`,
          },
        ];
      }
      if (callers.length === 0 || routine.security !== 'definer') return [];
      return [
        {
          object: routine,
          severity: 'warning',
          message: `${whoIs(callers)} chooses the names or values in SQL that ${routine.id} runs with its owner's rights, and nothing checks the caller.`,
          fix: revokeExecute(routine, callers),
        },
      ];
    }),
});
