import { tableIdOf } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { reportPolicies } from '../exposure-report.js';
import { advice } from '../remedies.js';

export const policyIgnoresTenant: Rule = defineRule({
  code: 'POLICY_IGNORES_TENANT',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    reportPolicies(
      audit,
      ({ cause, misbound, placement }) => cause === 'membership' && !misbound && !placement,
      (policy, _found, { verbs }) => {
        const table = audit.index.table(tableIdOf(policy));
        const shape = table && audit.shapeOf(table);
        return {
          // Rows that have only users may be meant for the staff of every tenant.
          severity: shape?.parents.length || shape?.users.length === 0 ? 'error' : 'warning',
          message: `"${policy.name}" asks what the caller is in their own tenant, but not whether the row is in that tenant. A member of one can ${verbs} every other's rows of ${tableIdOf(policy)}.`,
          ...advice("Compare the tenant of the caller's membership with the tenant of the row"),
        };
      },
    ),
});
