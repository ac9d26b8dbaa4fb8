import { asksForCaller, executorsOf, rolesOf } from '@sbtools/access';
import { listed } from '@sbtools/sdk/wording';
import { defineRule, type Rule } from '../../define-rule.js';
import { hideFunction } from '../remedies.js';
import type { Report } from '../rule.js';

export const definerCallable: Rule = defineRule({
  code: 'DEFINER_CALLABLE',
  severity: 'info',
  category: 'hardening',
  target: 'schema',
  check: (audit) =>
    audit.graph.functions.flatMap((routine): Report[] => {
      const executors =
        routine.security === 'definer' && audit.index.serves(routine.schema) ? executorsOf(audit, routine) : [];
      if (executors.length === 0 || audit.exposures.bypasses[routine.id] || !asksForCaller(audit, routine)) return [];
      return [
        {
          object: routine,
          message: `${listed(rolesOf(executors))} can call ${routine.id} with its owner's rights. Only its own check of the caller limits it.`,
          fix: hideFunction(routine, executors, audit).fix,
        },
      ];
    }),
});
