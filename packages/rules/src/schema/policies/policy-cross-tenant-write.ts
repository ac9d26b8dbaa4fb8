import { tableIdOf } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { reportPolicies } from '../exposure-report.js';
import { requireVisibleParent } from './parent-check.js';
import { isOpenWrite } from './policy-write-open.js';

export const policyCrossTenantWrite: Rule = defineRule({
  code: 'POLICY_CROSS_TENANT_WRITE',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check(audit) {
    const { policies, escalations } = audit.exposures;
    // A row that also lets the caller in, and a policy that checks nothing at all, have findings of their own.
    const isToldElsewhere = (id: string, command: string): boolean =>
      escalations.some(({ flaw }) => flaw.objectId === id && flaw.command === command) ||
      (policies[id] ?? []).some((each) =>
        each.placement ? each.command === command && isOpenWrite(each) && !each.isMinor : each.command !== 'select',
      );
    return reportPolicies(
      audit,
      ({ placement, cause, misbound, command, table }, { id }) =>
        placement?.kind === 'planted' &&
        (cause === 'anyone' || (cause === 'membership' && !misbound)) &&
        table !== 'storage.objects' &&
        !isToldElsewhere(id, command),
      (policy, found, { who }) => {
        const { placement, command } = found.find(({ isMinor }) => !isMinor) ?? found[0];
        const { column = '', parent } = placement ?? {};
        const table = audit.index.table(tableIdOf(policy));
        const commands = [
          ...new Set(found.filter((each) => each.placement?.column === column).map((each) => each.command)),
        ];
        const deed = commands.map((each) => (each === 'insert' ? 'add' : 'move')).join(' and ');
        return {
          severity: found.every(({ isMinor }) => isMinor) ? 'warning' : 'error',
          message: `${who} can ${deed} rows of ${tableIdOf(policy)} ${command === 'insert' ? 'under' : 'to'} someone else's ${parent ? `row of ${parent}` : column}, where its owners will get them: "${policy.name}" does not check ${column}.`,
          ...(table && requireVisibleParent(table, column, commands, audit)),
        };
      },
    );
  },
});
