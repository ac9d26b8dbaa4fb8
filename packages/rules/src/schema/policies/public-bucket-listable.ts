import { plainlyOpen, policyOn, whoIs } from '@sbtools/access';
import { tableIdOf } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { wordsOf } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const publicBucketListable: Rule = defineRule({
  code: 'PUBLIC_BUCKET_LISTABLE',
  severity: 'warning',
  category: 'hardening',
  target: 'schema',
  check: (audit) =>
    audit.graph.policies.flatMap((policy): Report[] => {
      const open =
        tableIdOf(policy) === 'storage.objects' && policy.command === 'SELECT' ? plainlyOpen(audit, policy) : [];
      const words = open.length > 0 ? wordsOf(policy.using ?? '') : [];
      const buckets = audit.graph.buckets.filter(({ id }) => words.includes(`'${id}'`));
      if (buckets.length === 0 || !buckets.every((bucket) => bucket.public)) return [];
      return [
        {
          object: policy,
          message: `${whoIs(open.map(({ caller }) => caller))} can list every file in the public bucket ${listed(buckets.map(({ id }) => id))}. Downloads by URL do not need this policy.`,
          fix: `drop policy ${policyOn(policy)};`,
        },
      ];
    }),
});
