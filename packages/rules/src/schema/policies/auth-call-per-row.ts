import type { World } from '@sbtools/access';
import { type Policy, tableIdOf } from '@sbtools/schema';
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
      const name = audit.answers.recall(`bare call ${policy.id}`, () => bareCallOf(policy, audit.world) ?? null);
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

function bareCallOf(policy: Policy, world: World): string | undefined {
  world.dependOn(policy);
  const clauses = [policy.using, policy.withCheck].map((sql) =>
    sql === undefined ? undefined : world.reader.expression(sql),
  );
  return clauses.map((clause) => clause && bareCallIn(clause, world)).find(Boolean);
}

function bareCallIn(expr: Expr, world: World): string | undefined {
  if ('call' in expr) {
    const isHelper =
      expr.args.length === 0 &&
      world.overloads({ name: expr.call, schema: expr.schema }).some((routine) => routine.body.includes('auth.'));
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
  return inner.map((each) => bareCallIn(each, world)).find(Boolean);
}
