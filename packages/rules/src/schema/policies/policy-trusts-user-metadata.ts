import { tableIdOf } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { reportPolicies } from '../exposure-report.js';
import { advice } from '../remedies.js';

export const policyTrustsUserMetadata: Rule = defineRule({
  code: 'POLICY_TRUSTS_USER_METADATA',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    reportPolicies(
      audit,
      ({ cause }) => cause === 'metadata',
      (policy, _found, { verbs }) => ({
        message: `Users set their own user_metadata, so any of them can satisfy "${policy.name}" and ${verbs} other people's rows of ${tableIdOf(policy)}.`,
        ...advice('Keep the value in app_metadata, which only the service role can write, and read it from there'),
      }),
    ),
});
