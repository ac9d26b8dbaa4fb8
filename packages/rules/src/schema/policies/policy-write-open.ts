import {
  type Audit,
  callersOf,
  granteesOf,
  ownerCondition,
  type PolicyExposure,
  policyOn,
  verbsOf,
  whoIs,
} from '@sbtools/access';
import { type Policy, qualifiedName, tableIdOf } from '@sbtools/schema';
import { COMMANDS } from '@sbtools/schema/access';
import { defineRule, type Rule } from '../../define-rule.js';
import { reportPolicies } from '../exposure-report.js';
import { advice, type Fix, migration } from '../remedies.js';

/** The policy holds for someone else's row, or for a new row that is wholly in their name. */
export const isOpenWrite = ({ cause, command, placement, misbound, table }: PolicyExposure): boolean =>
  !table.startsWith('storage.') &&
  command !== 'select' &&
  placement?.kind !== 'planted' &&
  (cause === 'anyone' || (cause === 'membership' && placement !== undefined && !misbound));

export const policyWriteOpen: Rule = defineRule({
  code: 'POLICY_WRITE_OPEN',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    reportPolicies(audit, isOpenWrite, (policy, found, { who }) => {
      const tableId = tableIdOf(policy);
      const changing = found.filter(({ command, placement }) => command !== 'insert' && !placement);
      if (changing.length > 0) {
        const rows = changing.some(({ extent }) => extent === 'every') ? 'every row' : "some of other people's rows";
        return {
          // Rows that their owners have marked in some way may be meant for anyone to take or edit.
          severity: changing.every(({ extent }) => extent === 'marked') ? 'warning' : 'error',
          message: `${whoIs(callersOf(audit, changing))} can ${verbsOf(changing.map(({ command }) => command))} ${rows} of ${tableId}: the policy "${policy.name}" does not ask whose they are.`,
          ...limitToOwner(policy, audit),
        };
      }
      const forged = found.find(({ placement }) => placement);
      if (!forged)
        return {
          severity: 'warning',
          category: 'hardening',
          message: `${who} can add any number of rows to ${tableId}.`,
          ...advice('If the table is meant to take rows from anyone, waive this finding'),
        };
      return {
        severity: forged.isMinor ? 'warning' : 'error',
        message: `${who} can ${forged.command === 'insert' ? 'add rows to' : 'hand over their rows of'} ${tableId} with someone else's ${forged.placement?.column}: the policy "${policy.name}" does not check it.`,
        ...limitToOwner(policy, audit),
      };
    }),
});

function limitToOwner(policy: Policy, audit: Audit): Fix {
  const table = audit.index.table(tableIdOf(policy));
  const condition = table && ownerCondition(table, audit);
  if (condition) {
    const clauses = [
      policy.command !== 'INSERT' && `using (${condition})`,
      policy.command !== 'DELETE' && `with check (${condition})`,
    ];
    return migration(
      "Limit the policy to the caller's rows",
      `alter policy ${policyOn(policy)} to authenticated\n  ${clauses.filter(Boolean).join(' ')};`,
    );
  }
  // Commands that only this policy covered would be left granted, and do nothing.
  const others = audit.index.policies(tableIdOf(policy)).filter((each) => each !== policy && each.permissive);
  const uncovered = COMMANDS.filter(
    (command) => !others.some((each) => each.command === 'ALL' || each.command === command.toUpperCase()),
  );
  const granted = table && granteesOf(audit, table, uncovered);
  const revoke =
    granted?.commands.length && table
      ? `\nrevoke ${granted.commands.join(', ')} on ${qualifiedName(table)} from ${granted.from};`
      : '';
  return migration(
    'Drop the policy',
    `drop policy ${policyOn(policy)};${revoke}`,
    'unsafe',
    'The service role needs no policy. If users need one, tie it to auth.uid().',
  );
}
