import { isOpen, passagesOf, variantOf, verbsOf } from '@sbtools/access';
import { tableIdOf } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const policyTrustsUserMetadata: Rule = defineRule({
  code: 'POLICY_TRUSTS_USER_METADATA',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.policies.flatMap((policy): Report[] => {
      const open = passagesOf(audit, policy).filter(({ truth }) => isOpen(truth) && truth.flaw?.kind === 'metadata');
      if (open.length === 0) return [];
      return [
        {
          object: policy,
          variant: variantOf(open),
          message: `Users set their own user_metadata, so any of them can satisfy "${policy.name}" and ${verbsOf(open.map(({ command }) => command))} other people's rows of ${tableIdOf(policy)}.`,
          fix: '-- Keep the value in app_metadata, which only the service role can write, and read it from there.',
        },
      ];
    }),
});
