import { tableIdOf } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { reportPolicies } from '../exposure-report.js';
import { advice } from '../remedies.js';

export const policyOpenWhenUnset: Rule = defineRule({
  code: 'POLICY_OPEN_WHEN_UNSET',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    reportPolicies(
      audit,
      ({ cause }) => cause === 'unset' || cause === 'new-user',
      (policy, [{ cause, setting }], { verbs }) =>
        cause === 'unset'
          ? {
              message: `"${policy.name}" holds for every row while ${setting} is not set. A request that forgets to set it can ${verbs} every tenant's rows of ${tableIdOf(policy)}.`,
              ...advice(
                'Let the policy fail when the setting is missing, and give jobs that need every row a role of their own',
              ),
            }
          : {
              message: `"${policy.name}" stops other users, but not one who has only just signed up and has no role or tenant to be compared. They can ${verbs} other people's rows of ${tableIdOf(policy)}.`,
              ...advice('Refuse a caller whose role or tenant is NULL. IS DISTINCT FROM does, where <> does not'),
            },
    ),
});
