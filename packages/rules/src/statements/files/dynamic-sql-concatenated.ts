import { type Expr, instructionsIn } from '@sbtools/sql/code';
import { defineRule, type Rule } from '../../define-rule.js';

export const dynamicSqlConcatenated: Rule = defineRule({
  code: 'DYNAMIC_SQL_CONCATENATED',
  severity: 'info',
  category: 'hardening',
  target: 'statement',
  on: ['do'],
  check: ({ change }) =>
    instructionsIn([change.program]).some(
      (each) => each.run === 'execute' && 'op' in each.sql && pastesVariable(each.sql),
    ) && {
      message: 'This block pastes unquoted values into SQL. A name or value with a quote in it changes the statement.',
      fix: '-- Use format() with %I for names and %L for values.',
    },
});

/** A cast is taken to be one such as `::regclass`, which quotes. */
const pastesVariable = (expr: Expr): boolean =>
  !expr.casts && ('path' in expr || ('op' in expr && expr.op === '||' && expr.args.some(pastesVariable)));
