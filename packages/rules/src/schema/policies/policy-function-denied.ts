import { type Audit, type Caller, coversCommand, searchPathOf } from '@sbtools/access';
import { type Policy, quoteIdent, type Routine, routineSignature, tableIdOf } from '@sbtools/schema';
import { COMMANDS } from '@sbtools/schema/access';
import { referencesOf } from '@sbtools/sql/code';
import { defineRule, type Rule } from '../../define-rule.js';
import { migration } from '../remedies.js';
import type { Report } from '../rule.js';

export const policyFunctionDenied: Rule = defineRule({
  code: 'POLICY_FUNCTION_DENIED',
  severity: 'error',
  category: 'broken',
  target: 'schema',
  check: (audit) =>
    audit.graph.policies.flatMap((policy) =>
      audit.callers.flatMap((caller): Report[] => {
        const routine = isUsedBy(policy, caller, audit) ? deniedCallOf(policy, caller, audit) : undefined;
        if (!routine) return [];
        return [
          {
            object: { ...policy, uncertain: policy.uncertain || routine.uncertain },
            variant: caller.role,
            at: routine.changedAt,
            message: `"${policy.name}" calls ${routine.id}, which ${caller.role} may not execute. Its queries on ${tableIdOf(policy)} fail with "permission denied".`,
            ...migration(
              'Grant EXECUTE on the function',
              `grant execute on function ${routineSignature(routine)} to ${quoteIdent(caller.role)};`,
            ),
          },
        ];
      }),
    ),
});

/** An error is as good as no rows to a visitor, unless some other policy is there to give them rows. */
function isUsedBy(policy: Policy, { role, isAnonymous, privileges }: Caller, { index, exposures }: Audit): boolean {
  const table = index.table(tableIdOf(policy));
  if (!table || !privileges.isSubjectTo(table) || !policy.roles.some(privileges.isCoveredBy)) return false;
  const commands = COMMANDS.filter(
    (command) => coversCommand(policy, command) && privileges.onRelation(table, command),
  );
  if (!isAnonymous) return commands.length > 0;
  const isOpen = ({ id }: Policy): boolean =>
    exposures.policies[id]?.some(
      (each) => each.role === role && each.extent !== 'every' && commands.includes(each.command),
    ) === true;
  return index.policies(table.id).some(isOpen);
}

/** A function that runs with the caller's rights passes the need on to those that it calls. */
function deniedCallOf(policy: Policy, { privileges }: Caller, { index }: Audit): Routine | undefined {
  const called = index
    .clausesOf(policy)
    .flatMap((clause) => referencesOf(clause).calls.map((call) => index.overloads(call)));
  const isDenied = (routine: Routine): boolean => !privileges.onFunction(routine, { isBound: true });
  const inner = called.flatMap(([routine, second]) =>
    routine?.security === 'invoker' && routine.language === 'sql' && !second
      ? referencesOf(index.reader.body(routine)).calls.map((call) => index.overloads(call, searchPathOf(routine)))
      : [],
  );
  return [...called, ...inner].find((overloads) => overloads.length > 0 && overloads.every(isDenied))?.[0];
}
