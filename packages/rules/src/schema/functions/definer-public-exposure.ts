import { asksForCaller, executorsOf, rolesOf, whoIs } from '@sbtools/access';
import { defineRule, type Rule } from '../../define-rule.js';
import { hideFunction } from '../remedies.js';
import type { Report } from '../rule.js';
import { bypassOf } from './bypass.js';

export const definerPublicExposure: Rule = defineRule({
  code: 'DEFINER_PUBLIC_EXPOSURE',
  severity: 'warning',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.functions.flatMap((routine): Report[] => {
      const bypass = bypassOf(routine, audit);
      const isServed = audit.index.serves(routine.schema);
      if (bypass && !bypass.isError) return isServed || bypass.weight !== 'trivial' ? [bypass.report] : [];
      const executors = routine.security === 'definer' && isServed ? executorsOf(audit, routine) : [];
      if (executors.length === 0 || asksForCaller(audit, routine)) return [];
      return [
        {
          object: routine,
          category: 'hardening',
          variant: rolesOf(executors).join(),
          message: `${whoIs(executors)} can call ${routine.id}, which has its owner's rights and never asks who is calling.`,
          // Nothing shows it to be open, and the application may well need it.
          fix: hideFunction(routine, executors, audit).fix,
        },
      ];
    }),
});
