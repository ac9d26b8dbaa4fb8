import { callersOf, rankOf, revokeExecute, whoAmong, whoIs } from '@sbtools/access';
import { defineRule, type Rule } from '../../define-rule.js';
import { migration } from '../remedies.js';
import type { Report } from '../rule.js';

export const sqlInjection: Rule = defineRule({
  code: 'SQL_INJECTION',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.functions.flatMap((routine): Report[] => {
      const found = audit.exposures.injections[routine.id] ?? [];
      const callers = callersOf(audit, found);
      const revoke = (note: string): Pick<Report, 'fix' | 'remedy'> =>
        migration('Revoke EXECUTE from the API', revokeExecute(routine, callers), 'unsafe', note);
      const pasted = found.filter(({ argument }) => argument !== '');
      const { argument, isDefiner } = pasted.find((each) => each.isDefiner) ?? pasted[0] ?? {};
      if (argument !== undefined) {
        const fix = revoke("Pass values with USING, and names with format('%I'). Until then:");
        return [
          {
            object: routine,
            ...(isDefiner
              ? { ...fix, harm: rankOf(whoAmong(callers), [{ table: '', command: 'update' }], audit) }
              : { severity: 'warning', category: 'hardening', fix: fix.fix }),
            message: `${whoIs(callers)} can run SQL of their own through ${routine.id}${isDefiner ? ", with its owner's rights" : ''}: ${argument} is put into a statement unquoted.`,
            steps: [`Call ${routine.id} with SQL in ${argument}.`],
          },
        ];
      }
      if (!found.some((each) => each.isDefiner)) return [];
      return [
        {
          object: routine,
          severity: 'warning',
          message: `${whoIs(callers)} chooses the names or values in SQL that ${routine.id} runs with its owner's rights, and nothing checks the caller.`,
          ...revoke('Allow only a list of names, or:'),
        },
      ];
    }),
});
