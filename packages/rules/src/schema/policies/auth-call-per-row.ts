import type { SchemaIndex } from '@sbtools/access';
import { tableIdOf } from '@sbtools/schema';
import type { Expr } from '@sbtools/sql/code';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const authCallPerRow: Rule = defineRule({
  code: 'AUTH_CALL_PER_ROW',
  severity: 'info',
  category: 'performance',
  target: 'schema',
  check: (audit) =>
    audit.graph.policies.flatMap((policy): Report[] => {
      const name = audit.index
        .clausesOf(policy)
        .map((clause) => bareCallIn(clause, audit.index))
        .find(Boolean);
      return name
        ? [
            {
              object: policy,
              message: `"${policy.name}" calls ${name} again for each row of ${tableIdOf(policy)}.`,
              fix: `-- Write it as (select ${name}), which runs once.`,
            },
          ]
        : [];
    }),
});

function bareCallIn(expr: Expr, index: SchemaIndex): string | undefined {
  if ('call' in expr) {
    const isHelper =
      expr.args.length === 0 &&
      index.overloads({ name: expr.call, schema: expr.schema }).some((routine) => routine.body.includes('auth.'));
    if (expr.schema === 'auth' || expr.call === 'current_setting' || isHelper)
      return `${expr.schema ? `${expr.schema}.` : ''}${expr.call}(${expr.args.length > 0 ? '…' : ''})`;
  }
  // A subquery with no FROM is the wrapped form.
  const inner =
    'args' in expr
      ? expr.args
      : 'query' in expr && 'from' in expr.query && expr.query.from.length > 0
        ? expr.query.where
        : [];
  return inner.map((each) => bareCallIn(each, index)).find(Boolean);
}
