import { tableIdOf } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { reportPolicies } from '../exposure-report.js';
import { isOverride } from './policy-overrides-scope.js';

export const policyPublicRead: Rule = defineRule({
  code: 'POLICY_PUBLIC_READ',
  severity: 'info',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    reportPolicies(
      audit,
      (each, { schema }) =>
        each.cause === 'anyone' && each.command === 'select' && schema !== 'storage' && !isOverride(each),
      (policy, found, { who }) => ({
        severity: 'info',
        message: `${who} can read ${found.some(({ extent }) => extent === 'every') ? 'every row' : "some of other people's rows"} of ${tableIdOf(policy)}.`,
      }),
    ),
});
