import { isOpen, passagesOf, variantOf, verbsOf, whoIs } from '@sbtools/access';
import { quoteIdent, tableIdOf } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const policyColumnMisbound: Rule = defineRule({
  code: 'POLICY_COLUMN_MISBOUND',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.policies.flatMap((policy): Report[] => {
      const open = passagesOf(audit, policy).filter(({ truth }) => isOpen(truth) && truth.flaw?.kind === 'tautology');
      const flaw = open[0]?.truth.flaw;
      if (flaw?.kind !== 'tautology') return [];
      return [
        {
          object: policy,
          variant: variantOf(open),
          message: `"${policy.name}" compares ${flaw.table}.${flaw.column} with itself, so it does not look at the row. ${whoIs(open.map(({ caller }) => caller))} with any match there can ${verbsOf(open.map(({ command }) => command))} other people's rows of ${tableIdOf(policy)}.`,
          fix: `-- Qualify the outer column as ${quoteIdent(policy.table)}.${quoteIdent(flaw.column)}, or rename the argument that it hides.`,
        },
      ];
    }),
});
