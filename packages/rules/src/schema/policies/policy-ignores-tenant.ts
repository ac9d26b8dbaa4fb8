import { isOpen, passagesOf, variantOf, verbsOf } from '@sbtools/access';
import { quoteIdent, tableIdOf } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const policyIgnoresTenant: Rule = defineRule({
  code: 'POLICY_IGNORES_TENANT',
  severity: 'warning',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.policies.flatMap((policy): Report[] => {
      const open = passagesOf(audit, policy).filter(({ truth }) => isOpen(truth) && truth.flaw?.kind === 'membership');
      const flaw = open[0]?.truth.flaw;
      if (flaw?.kind !== 'membership') return [];
      const column = quoteIdent(flaw.column);
      return [
        {
          object: policy,
          variant: variantOf(open),
          message: `"${policy.name}" asks whether the caller is in ${flaw.table}, but not with which ${flaw.column}. A member of one tenant can ${verbsOf(open.map(({ command }) => command))} every other tenant's rows of ${tableIdOf(policy)}.`,
          fix: `-- Match the membership's ${column} with ${quoteIdent(policy.table)}.${column}.`,
        },
      ];
    }),
});
