import { is, plainlyOpen, variantOf, whoIs } from '@sbtools/access';
import { tableIdOf } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

const IGNORES_OWNER = {
  cause: ' The policy compares the row with the caller, but holds without that.',
  fix: '-- Remove the part of the condition that holds for everyone.',
};
const PASSES_NULL = {
  cause: ' The policy stops other users, but not one who has only just signed up and has nothing to be compared by.',
  fix: '-- Refuse a caller whose role or tenant is NULL. IS DISTINCT FROM does, where <> does not.',
};

export const policyPublicRead: Rule = defineRule({
  code: 'POLICY_PUBLIC_READ',
  severity: 'info',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.policies.flatMap((policy): Report[] => {
      const open =
        policy.schema === 'storage' ? [] : plainlyOpen(audit, policy).filter(({ command }) => command === 'select');
      if (open.length === 0) return [];
      const isEveryRow = open.some(({ truth }) => is(truth, true));
      const ignoresOwner = open.some(
        ({ caller, truth }) =>
          is(truth, true) && truth.tie === 'own' && caller.verdict(policy, 'using').truth.tie === 'own',
      );
      const slip = open.some(({ needsNewUser }) => needsNewUser)
        ? PASSES_NULL
        : ignoresOwner
          ? IGNORES_OWNER
          : undefined;
      return [
        {
          object: policy,
          variant: variantOf(open),
          severity: slip ? 'warning' : 'info',
          message: `${whoIs(open.map(({ caller }) => caller))} can read ${isEveryRow ? 'every row' : "some of other people's rows"} of ${tableIdOf(policy)}.${slip?.cause ?? ''}`,
          fix: slip?.fix,
        },
      ];
    }),
});
