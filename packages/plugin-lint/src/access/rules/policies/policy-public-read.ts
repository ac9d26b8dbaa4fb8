import { tableIdOf } from '@sbtools/schema';
import { is } from '../../evaluate/value.js';
import { plainlyOpen, variantOf, whoIs } from '../../reach.js';
import type { Report, SchemaRule } from '../../rule.js';

export const policyPublicRead: SchemaRule = {
  code: 'POLICY_PUBLIC_READ',
  severity: 'info',
  category: 'exposure',
  check: (audit) =>
    audit.graph.policies.flatMap((policy): Report[] => {
      const open =
        policy.schema === 'storage' ? [] : plainlyOpen(audit, policy).filter(({ command }) => command === 'select');
      if (open.length === 0) return [];
      const isEveryRow = open.some(({ truth }) => is(truth, true));
      const isMistake = open.some(
        ({ caller, truth }) =>
          is(truth, true) && truth.tie === 'own' && caller.verdict(policy, 'using').truth.tie === 'own',
      );
      const aside = isMistake ? ' The policy compares the row with the caller, but holds without that.' : '';
      return [
        {
          object: policy,
          variant: variantOf(open),
          severity: isMistake ? 'warning' : 'info',
          message: `${whoIs(open.map(({ caller }) => caller))} can read ${isEveryRow ? 'every row' : "some of other people's rows"} of ${tableIdOf(policy)}.${aside}`,
          fix: isMistake ? '-- Remove the part of the condition that holds for everyone.' : undefined,
        },
      ];
    }),
};
