import { wordsOf } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const emptyFunctionBody: Rule = defineRule({
  code: 'EMPTY_FUNCTION_BODY',
  severity: 'warning',
  category: 'hygiene',
  target: 'schema',
  check: (audit) =>
    audit.graph.functions.flatMap((routine): Report[] => {
      const isCode = ['sql', 'plpgsql'].includes(routine.language) && routine.kind !== 'aggregate';
      // A long body, or one that starts with a statement, is not worth reading for this.
      if (
        !isCode ||
        routine.body.length > 400 ||
        /^\s*(begin\s+)?(select|return|declare|if|new|insert|update|delete|perform)\b/i.test(routine.body) ||
        !/^(begin (atomic )?(null ; )?end( ;)?|;)?$/.test(wordsOf(routine.body).join(' '))
      )
        return [];
      return [
        {
          object: routine,
          message: `${routine.id} has no body, so calling it does nothing.`,
          fix: '-- Write its body, or drop it.',
        },
      ];
    }),
});
