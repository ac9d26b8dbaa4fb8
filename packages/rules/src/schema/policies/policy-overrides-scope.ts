import { type PolicyExposure, policyOn } from '@sbtools/access';
import { createPolicySql, tableIdOf } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { reportPolicies } from '../exposure-report.js';
import { advice, migration } from '../remedies.js';

const REMOVED = /delet|archiv|trash|remov|discard/i;

/** A read for everyone that looks like a slip, since the table is otherwise kept to its owners and nobody opted in. */
export function isOverride({ overrides, extent, escapesBrackets, tested, table }: PolicyExposure): boolean {
  if (!overrides || table === 'storage.objects') return false;
  if (escapesBrackets || extent === 'empty') return true;
  if (extent === 'unmarked')
    return (
      tested.some((column) => REMOVED.test(column)) ||
      (overrides.by === 'tenant' && overrides.isOnlyForReads && !overrides.isSame)
    );
  return extent === 'every' && overrides.isOnlyForReads;
}

export const policyOverridesScope: Rule = defineRule({
  code: 'POLICY_OVERRIDES_SCOPE',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    reportPolicies(audit, isOverride, (policy, [{ overrides, extent, escapesBrackets, tested }], { who }) => {
      const rows = extent === 'every' ? 'every row' : `other people's rows, going by ${tested.join(' and ')} alone,`;
      const harm = `${who} can read ${rows} of ${tableIdOf(policy)}`.replace(', of ', ', in ');
      if (escapesBrackets)
        return {
          message: `${harm}: in "${policy.name}" AND binds tighter than OR, so the last test stands without the test of the owner.`,
          ...advice('Put brackets round the alternatives'),
        };
      const severity = overrides?.by === 'tenant' && extent !== 'unmarked' ? 'error' : 'warning';
      if (overrides?.isSame)
        return {
          severity,
          message: `${harm}: "${policy.name}" compares the row with the caller, but holds without that.`,
          ...advice('Remove the part of the condition that holds for everyone'),
        };
      const drop = `drop policy ${policyOn(policy)};`;
      const fix =
        extent === 'every'
          ? migration(
              'Drop the policy',
              drop,
              'unsafe',
              `If the rows are meant to be public, drop "${overrides?.policy}" instead.`,
            )
          : migration(
              'Make the policy restrictive',
              `${drop}\n${createPolicySql({ ...policy, permissive: false }, 'lower')};`,
            );
      return {
        severity,
        message: `${harm}. Permissive policies are joined by OR, so "${policy.name}" undoes the limit that "${overrides?.policy}" sets.`,
        ...(policy.command === 'SELECT' ? fix : advice('Add the test of the owner to this policy')),
      };
    }),
});
