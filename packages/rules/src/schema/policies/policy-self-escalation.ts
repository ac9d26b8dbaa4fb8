import type { Audit } from '@sbtools/access';
import { granteesOf, isOpen, passagesOf, type Trust, type Way, wayToSet } from '@sbtools/access';
import { type Policy, qualifiedName, quoteIdent, type Table, tableIdOf } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const policySelfEscalation: Rule = defineRule({
  code: 'POLICY_SELF_ESCALATION',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check(audit) {
    const reports = new Map<string, Report>();
    const tried = new Set<string>();
    for (const policy of audit.graph.policies) {
      for (const { caller, command, truth } of passagesOf(audit, policy)) {
        for (const trust of command === 'insert' || isOpen(truth) || caller.caller.isAnonymous
          ? []
          : (truth.trusts ?? [])) {
          const id = `${trust.table}.${trust.column}`;
          const table = audit.world.table(trust.table);
          const attempt = `${caller.role} ${id} ${trust.userColumn}`;
          if (!table || reports.has(id) || tried.has(attempt)) continue;
          tried.add(attempt);
          const way = wayToSet(trust, caller, audit);
          if (way) reports.set(id, reportOf(trust, table, way, policy, audit));
        }
      }
    }
    return [...reports.values()];
  },
});

function reportOf({ column, use }: Trust, table: Table, way: Way, relying: Policy, audit: Audit): Report {
  const { command, through, name, at } = way;
  const deed = `${command === 'update' ? 'change' : 'set'} ${column} in their own row of ${table.id}`;
  const how = {
    policy: `"${name}" lets a signed-in user ${deed}`,
    function: `${name} lets a signed-in user ${deed}`,
    'sign-up': `Whoever signs up can ${deed}, because ${name} copies it from their user_metadata`,
  }[through];
  const gain = use === 'tenant' ? 'pick whose rows they reach' : 'give themselves what it allows';
  return {
    object: { ...table, id: `${table.id}.${column}` },
    at,
    variant: command,
    message: `${how}. "${relying.name}" on ${tableIdOf(relying)} believes that column, so they can ${gain}.`,
    fix:
      through === 'policy'
        ? grantOthers(table, column, command, audit)
        : `-- Have the function check the value, or give ${quoteIdent(column)} one that the caller cannot choose.`,
  };
}

function grantOthers(table: Table, column: string, command: Way['command'], audit: Audit): string {
  const { from } = granteesOf(audit, table, [command]);
  const others = table.columns
    .filter(({ name, generated }) => name !== column && !generated)
    .map(({ name }) => quoteIdent(name));
  return `revoke ${command} on ${qualifiedName(table)} from ${from};\ngrant ${command} (${others.join(', ')}) on ${qualifiedName(table)} to authenticated;`;
}
