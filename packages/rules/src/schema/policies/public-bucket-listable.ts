import { policyOn } from '@sbtools/access';
import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import { reportPolicies } from '../exposure-report.js';
import { migration } from '../remedies.js';
import { isOpenStorage } from './storage-policy-open.js';

export const publicBucketListable: Rule = defineRule({
  code: 'PUBLIC_BUCKET_LISTABLE',
  severity: 'warning',
  category: 'hardening',
  target: 'schema',
  check: (audit) =>
    reportPolicies(
      audit,
      (exposure, { command }) => command === 'SELECT' && isOpenStorage(exposure),
      (policy, [{ buckets: named }], { who }) => {
        const buckets = audit.graph.buckets.filter(({ id }) => named?.includes(id));
        if (buckets.length === 0 || !buckets.every((bucket) => bucket.public)) return undefined;
        return {
          severity: 'warning',
          variant: undefined,
          message: `${who} can list every file in the public bucket ${listed(buckets.map(({ id }) => id))}. Downloads by URL do not need this policy.`,
          ...migration('Drop the policy', `drop policy ${policyOn(policy)};`),
        };
      },
    ),
});
