import type { Audit } from '@sbtools/access';
import {
  is,
  ownerColumnOf,
  ownerCondition,
  plainlyOpen,
  policyOn,
  tenantColumnOf,
  variantOf,
  verbsOf,
  whoIs,
} from '@sbtools/access';
import { type Table, tableIdOf } from '@sbtools/schema';
import { wordsOf } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const policyWriteOpen: Rule = defineRule({
  code: 'POLICY_WRITE_OPEN',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.policies.flatMap((policy): Report[] => {
      const open =
        policy.schema === 'storage' ? [] : plainlyOpen(audit, policy).filter(({ command }) => command !== 'select');
      if (open.length === 0) return [];
      const tableId = tableIdOf(policy);
      const table = audit.world.table(tableId);
      const condition = ownerCondition(table);
      const clauses = [
        policy.command !== 'INSERT' && `using (${condition})`,
        policy.command !== 'DELETE' && `with check (${condition})`,
      ].filter(Boolean);
      const fix = condition
        ? `alter policy ${policyOn(policy)} to authenticated\n  ${clauses.join(' ')};`
        : `-- The service role needs no policy. If users need one, tie it to auth.uid().\ndrop policy ${policyOn(policy)};`;
      const report = { object: policy, variant: variantOf(open), fix };
      const changing = open.filter(({ command }) => command !== 'insert');
      if (changing.length > 0) {
        const isEveryRow = changing.some(({ truth }) => is(truth, true));
        const who = whoIs(changing.map(({ caller }) => caller));
        return [
          {
            ...report,
            severity: isEveryRow && audit.world.serves(policy.schema) ? 'error' : 'warning',
            message: `${who} can ${verbsOf(changing.map(({ command }) => command))} ${isEveryRow ? 'every row' : "some of other people's rows"} of ${tableId}: the policy "${policy.name}" does not ask whose they are.`,
          },
        ];
      }
      const who = whoIs(open.map(({ caller }) => caller));
      const column = table && (ownerColumnOf(table) ?? tenantColumnOf(table));
      const isForgeable =
        column !== undefined &&
        open.some(
          ({ caller, needsNewUser }) =>
            table &&
            (caller.privileges.onRelation(table, 'insert')?.columns?.includes(column) ?? true) &&
            (needsNewUser || caller.acceptsOthers(policy, table, column)) &&
            !isSetByTrigger(table, column, audit),
        );
      if (isForgeable)
        return [
          {
            ...report,
            severity: 'warning',
            message: `${who} can add rows to ${tableId} with someone else's ${column}: the policy "${policy.name}" does not check it.`,
          },
        ];
      return [
        {
          ...report,
          fix: '-- If the table is meant to take rows from anyone, waive this finding.',
          severity: 'warning',
          category: 'hardening',
          message: `${who} can add any number of rows to ${tableId}.`,
        },
      ];
    }),
});

function isSetByTrigger(table: Table, column: string, { world }: Audit): boolean {
  const bodies = world
    .triggers(table.id)
    .filter(({ timing, events }) => timing === 'before' && events.includes('INSERT'))
    .map((trigger) => world.routine(trigger.function)?.body ?? '');
  return bodies.some((body) => wordsOf(body).join(' ').includes(`new . ${column}`));
}
