import { defineRule, type Rule } from '../../define-rule.js';
import { pinSearchPath } from '../remedies.js';
import type { Report } from '../rule.js';

export const functionSearchPath: Rule = defineRule({
  code: 'FUNCTION_SEARCH_PATH',
  severity: 'info',
  category: 'hardening',
  target: 'schema',
  check: (audit) =>
    audit.graph.functions.flatMap((routine): Report[] => {
      const isLoose =
        routine.security === 'invoker' &&
        routine.kind === 'function' &&
        !routine.standardBody &&
        routine.settings?.search_path === undefined;
      if (!isLoose || audit.callers.length === 0 || !['sql', 'plpgsql'].includes(routine.language)) return [];
      return [
        {
          object: routine,
          message: `What the names in ${routine.id} mean depends on its caller's search path.`,
          // A setting keeps PostgreSQL from inlining the function, so this is left to a person.
          fix: pinSearchPath(routine, audit).fix,
        },
      ];
    }),
});
