import type { Evaluator } from '@sbtools/access';
import { plainlyOpen, policyOn, variantOf, verbsOf, whoIs } from '@sbtools/access';
import type { Command } from '@sbtools/schema/access';
import { listed } from '@sbtools/sdk';
import { referencesOf } from '@sbtools/sql/code';
import { wordsOf } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const storagePolicyOpen: Rule = defineRule({
  code: 'STORAGE_POLICY_OPEN',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.policies.flatMap((policy): Report[] => {
      const open = policy.schema === 'storage' && policy.table === 'objects' ? plainlyOpen(audit, policy) : [];
      if (open.length === 0) return [];
      const constants = wordsOf(policy.using ?? policy.withCheck ?? '');
      const buckets = audit.graph.buckets.filter(({ id }) => constants.includes(`'${id}'`));
      const named = constants.includes('bucket_id') ? buckets.map(({ id }) => id) : undefined;
      const place = named ? (named.length > 0 ? `the bucket ${listed(named)}` : 'its bucket') : 'every bucket';
      const mine = `(${policy.using ?? policy.withCheck}) and owner_id = (select auth.uid())::text`;
      const report = {
        object: policy,
        variant: variantOf(open),
        fix: `alter policy ${policyOn(policy)} to authenticated\n  ${policy.command === 'INSERT' ? 'with check' : 'using'} (${mine});`,
      };
      const of = (...commands: Command[]): Evaluator[] =>
        open.filter(({ command }) => commands.includes(command)).map(({ caller }) => caller);
      if (of('update', 'delete').length > 0)
        return [
          {
            ...report,
            message: `${whoIs(of('update', 'delete'))} can ${verbsOf(open.map(({ command }) => command).filter((command) => command === 'update' || command === 'delete'))} other people's files in ${place}.`,
          },
        ];
      if (of('insert').length > 0) {
        const isAnonymous = of('insert').some(({ caller }) => caller.isAnonymous);
        return [
          {
            ...report,
            severity: isAnonymous ? 'warning' : 'info',
            category: 'hardening',
            message: `${whoIs(of('insert'))} can upload under any path in ${place}.`,
          },
        ];
      }
      const { columns, calls } = referencesOf(audit.world.reader.expression(policy.using ?? 'true'));
      if (columns.some((column) => column !== 'bucket_id') || calls.some(({ schema }) => schema !== 'auth')) {
        return [
          {
            ...report,
            fix: undefined,
            severity: 'info',
            message: `${whoIs(of('select'))} can download some of other people's files in ${place}.`,
          },
        ];
      }
      if (named && buckets.every((bucket) => bucket.public)) {
        // A bucket that no migration creates may be public or not.
        return buckets.length > 0
          ? []
          : [
              {
                ...report,
                severity: 'info',
                message: `${whoIs(of('select'))} can list and download files in ${place}.`,
              },
            ];
      }
      return [
        {
          ...report,
          severity: 'warning',
          message: `${whoIs(of('select'))} can list and download other people's files in ${place}${named ? ', which is private' : ''}.`,
        },
      ];
    }),
});
