import { defineRule, type Rule } from '../../define-rule.js';
import { pinSearchPath } from '../remedies.js';
import type { Report } from '../rule.js';

export const definerNoSearchPath: Rule = defineRule({
  code: 'DEFINER_NO_SEARCH_PATH',
  severity: 'warning',
  category: 'hardening',
  target: 'schema',
  check: (audit) =>
    audit.graph.functions.flatMap((routine): Report[] => {
      if (routine.security !== 'definer' || routine.settings?.search_path !== undefined) return [];
      return [
        {
          object: routine,
          message: `${routine.id} runs with its owner's rights and its caller's search path, so a caller who can create objects decides what its names mean.`,
          ...pinSearchPath(routine, audit),
        },
      ];
    }),
});
