import { type Audit, callersOf, type PolicyExposure, policyOn, verbsOf, whoIs } from '@sbtools/access';
import type { Policy } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import { reportPolicies } from '../exposure-report.js';
import { type Fix, migration } from '../remedies.js';

export const isOpenStorage = ({ table, cause, placement, misbound }: PolicyExposure): boolean =>
  table === 'storage.objects' &&
  (cause === 'anyone' || (cause === 'membership' && placement !== undefined && !misbound));

export const storagePolicyOpen: Rule = defineRule({
  code: 'STORAGE_POLICY_OPEN',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    reportPolicies(audit, isOpenStorage, (policy, found) => {
      const who = (some: PolicyExposure[]): string => whoIs(callersOf(audit, some));
      const fix = limitToUploader(policy);
      const changing = found.filter(
        ({ command, placement }) => (command === 'update' || command === 'delete') && !placement,
      );
      if (changing[0])
        return {
          ...fix,
          message: `${who(changing)} can ${verbsOf(changing.map(({ command }) => command))} other people's files in ${placeOf(changing[0])}.`,
        };
      const reading = found.filter(({ command }) => command === 'select');
      const severity = reading[0] && severityOfRead(reading[0], audit);
      if (reading[0] && severity === 'error')
        return {
          ...fix,
          message: `${who(reading)} can list and download other people's files in ${placeOf(reading[0])}${reading[0].buckets ? ', which is private' : ''}.`,
        };
      const adding = found.filter(({ placement }) => placement);
      const planted = adding.find(({ placement, isMinor }) => placement?.kind === 'planted' && !isMinor);
      if (planted)
        return {
          message: `${who(adding)} can put files into other people's folders in ${placeOf(planted)}, where those people will take them for their own.`,
          fix: '-- Check the folder here as the policy for reading does.',
        };
      if (adding[0])
        return {
          severity: callersOf(audit, adding).some(({ isAnonymous }) => isAnonymous) ? 'warning' : 'info',
          category: 'hardening',
          message: `${who(adding)} can upload under any path in ${placeOf(adding[0])}.`,
          fix: "-- Require that the first folder is the caller's id.",
        };
      return (
        reading[0] &&
        severity && {
          severity,
          message: `${who(reading)} can download some of other people's files in ${placeOf(reading[0])}.`,
        }
      );
    }),
});

const placeOf = ({ buckets }: PolicyExposure): string =>
  buckets ? (buckets.length > 0 ? `the bucket ${listed(buckets)}` : 'its bucket') : 'every bucket';

/** Undefined for public buckets, whose files anyone can download anyway. */
function severityOfRead({ buckets, folders, extent }: PolicyExposure, { graph }: Audit): 'error' | 'info' | undefined {
  if (extent === 'marked' || extent === 'unmarked' || folders?.some((folder) => /^\W*(public|shared)\b/i.test(folder)))
    return 'info';
  const known = graph.buckets.filter(({ id }) => buckets?.includes(id));
  if (!buckets || known.some((bucket) => !bucket.public)) return 'error';
  // A bucket that no migration creates may be public or not.
  return known.length > 0 ? undefined : 'info';
}

function limitToUploader(policy: Policy): Fix {
  const mine = (condition: string): string => `((${condition}) and owner_id = (select auth.uid())::text)`;
  const clauses = [
    policy.using && `using ${mine(policy.using)}`,
    policy.withCheck && `with check ${mine(policy.withCheck)}`,
  ];
  return migration(
    "Limit the policy to the caller's own files",
    `alter policy ${policyOn(policy)} to authenticated\n  ${clauses.filter(Boolean).join(' ')};`,
  );
}
