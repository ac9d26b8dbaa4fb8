// The parts that the reports of exposures share.

import {
  type Audit,
  callersOf,
  type Escalation,
  type Exposure,
  type Harm,
  type PolicyExposure,
  rankOf,
  variantOf,
  verbsOf,
  whoAmong,
  whoIs,
} from '@sbtools/access';
import type { Policy } from '@sbtools/schema';
import { listed } from '@sbtools/sdk/wording';
import type { Report } from './rule.js';

export const sentence = (phrase: string): string => `${phrase.charAt(0).toUpperCase()}${phrase.slice(1)}.`;

const FIRST_STEPS: Record<Exposure['cause'], string | undefined> = {
  anyone: undefined,
  metadata: 'Put the wanted value into their own user_metadata.',
  membership: 'Have a tenant or a row of their own.',
  'new-user': 'Sign up, and do nothing else.',
  unset: 'Query on a connection on which the setting has not been made.',
};

/** What is the same in the report of any one-step exposure. `who` starts its message. */
export function summaryOf(found: readonly Exposure[], audit: Audit): Pick<Report, 'steps' | 'harm'> & { who: string } {
  const callers = callersOf(audit, found);
  const rank = (each: Exposure): number => rankOf(whoAmong(callersOf(audit, [each])), [each], audit);
  const worst = found.reduce((best, each) => (rank(each) > rank(best) ? each : best));
  const first = FIRST_STEPS[worst.cause];
  return { who: whoIs(callers), harm: rank(worst), steps: [...(first ? [first] : []), sentence(worst.step)] };
}

export interface PolicyFault extends Pick<Report, 'object' | 'variant' | 'severity' | 'steps' | 'harm'> {
  who: string;
  verbs: string;
}

/** A report for each policy with exposures of this kind. It is an error where the API serves the table. */
export function reportPolicies(
  audit: Audit,
  isOfKind: (exposure: PolicyExposure, policy: Policy) => boolean,
  describe: (
    policy: Policy,
    found: [PolicyExposure, ...PolicyExposure[]],
    words: Pick<PolicyFault, 'who' | 'verbs'>,
  ) => Omit<Report, 'object'> | undefined,
): Report[] {
  return audit.graph.policies.flatMap((policy): Report[] => {
    const [first, ...rest] = (audit.exposures.policies[policy.id] ?? []).filter((each) => isOfKind(each, policy));
    if (!first) return [];
    const found = [first, ...rest];
    const { who, ...summary } = summaryOf(found, audit);
    const report = describe(policy, [first, ...rest], { who, verbs: verbsOf(found.map(({ command }) => command)) });
    if (!report) return [];
    const isLowered = !audit.index.serves(policy.schema) && (report.severity ?? 'error') === 'error';
    return [
      { object: policy, variant: variantOf(found), ...summary, ...report, ...(isLowered && { severity: 'warning' }) },
    ];
  });
}

const MAX_NAMED_TABLES = 3;

/** `read and change rows of a and b`, for those of the commands that the first tables have. */
export function deedsOf(harms: readonly Harm[]): string {
  const tables = [...new Set(harms.map(({ table }) => table))];
  const named = tables.slice(0, MAX_NAMED_TABLES);
  const verbsFor = (table: string): string =>
    verbsOf(harms.filter((harm) => harm.table === table).map(({ command }) => command));
  const parts = [...new Set(named.map(verbsFor))].map(
    (verbs) =>
      `${verbs} rows ${verbs === 'add' ? 'to' : 'of'} ${listed(named.filter((table) => verbsFor(table) === verbs))}`,
  );
  const more = tables.length - named.length;
  return `${parts.join(', and ')}${more > 0 ? `, and reach ${more} more ${more === 1 ? 'table' : 'tables'}` : ''}`;
}

/** The policy, function, view or table with this id. */
export const objectNamed = (id: string, { graph, index }: Audit): (Report['object'] & { schema: string }) | undefined =>
  index.routine(id) ?? index.relation(id) ?? graph.policies.find((policy) => policy.id === id);

/** The steps that come before the harm, as a phrase that can follow "can". */
export const firstStepsOf = ({ steps }: Escalation): string => steps.slice(0, -1).join(', then ');
