import { defineRule, type Rule } from '../../define-rule.js';
import { bypassOf } from './bypass.js';

export const functionBypassesRls: Rule = defineRule({
  code: 'FUNCTION_BYPASSES_RLS',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.functions.flatMap((routine) => {
      const bypass = bypassOf(routine, audit);
      return bypass?.isError ? bypass.report : [];
    }),
});
