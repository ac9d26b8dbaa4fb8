import { asksForCaller, deedsOf, executorsOf, revokeExecute, rolesOf } from '@sbtools/access';
import { listed } from '@sbtools/sdk/wording';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const definerCallable: Rule = defineRule({
  code: 'DEFINER_CALLABLE',
  severity: 'info',
  category: 'hardening',
  target: 'schema',
  check: (audit) =>
    audit.graph.functions.flatMap((routine): Report[] => {
      const executors =
        routine.security === 'definer' && audit.world.serves(routine.schema) ? executorsOf(audit, routine) : [];
      if (
        executors.length === 0 ||
        executors.some((caller) => deedsOf(audit, routine, caller).touches.length > 0) ||
        !asksForCaller(audit, routine)
      )
        return [];
      return [
        {
          object: routine,
          message: `${listed(rolesOf(executors))} can call ${routine.id} with its owner's rights. Only its own check of the caller limits it.`,
          fix: revokeExecute(routine, executors),
        },
      ];
    }),
});
