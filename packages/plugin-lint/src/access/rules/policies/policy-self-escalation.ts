import { type Policy, qualifiedName, quoteIdent, type Table, tableIdOf } from '@sbtools/schema';
import { wordsOf } from '@sbtools/sql/effects/index';
import type { Evaluator } from '../../evaluate/evaluator.js';
import { is, isOpen, type Trust } from '../../evaluate/value.js';
import { referencesOf } from '../../logic/references.js';
import { granteesOf, passagesOf } from '../../reach.js';
import type { Audit, Report, SchemaRule } from '../../rule.js';

export const policySelfEscalation: SchemaRule = {
  code: 'POLICY_SELF_ESCALATION',
  severity: 'error',
  category: 'exposure',
  check(audit) {
    const reports = new Map<string, Report>();
    for (const policy of audit.graph.policies) {
      for (const { caller, command, truth } of passagesOf(audit, policy)) {
        for (const trust of command === 'insert' || isOpen(truth) || caller.caller.isAnonymous
          ? []
          : (truth.trusts ?? [])) {
          const id = `${trust.table}.${trust.column}`;
          const table = audit.world.table(trust.table);
          const attempt = `${caller.role} ${id} ${trust.userColumn}`;
          if (!table || reports.has(id)) continue;
          const way = audit.answers.recall(`escalation ${attempt}`, () => wayToSet(trust, caller, audit) ?? null);
          if (way) reports.set(id, reportOf(trust, table, way, policy, audit));
        }
      }
    }
    return [...reports.values()];
  },
};

const mentions = (body: string, name: string): boolean =>
  body.toLowerCase().includes(name.toLowerCase()) && wordsOf(body).includes(name);

interface Way {
  command: 'update' | 'insert';
  policy: Pick<Policy, 'name' | 'origin'>;
}

/** A policy under which the caller sets the column in a row of their own, with nothing checking the value. */
function wayToSet({ table: tableId, column, userColumn }: Trust, caller: Evaluator, { world }: Audit): Way | undefined {
  const table = world.table(tableId);
  const bodiesOf = (id: string): string[] =>
    world.triggers(id).map((trigger) => world.routine(trigger.function)?.body ?? '');
  if (!table || !caller.privileges.isSubjectTo(table) || bodiesOf(table.id).some((body) => mentions(body, column)))
    return undefined;
  // A row that is made at sign-up, with the user as its key, cannot be added a second time.
  const isKey = table.constraints.some(
    ({ type, columns }) => (type === 'primary_key' || type === 'unique') && columns.join() === userColumn,
  );
  const existsAlready = isKey && bodiesOf('auth.users').some((body) => mentions(body, table.name));
  for (const command of existsAlready ? (['update'] as const) : (['update', 'insert'] as const)) {
    const held = caller.privileges.onRelation(table, command);
    const policies = world.policiesFor(table.id, caller.role, command);
    const checksValue = (each: Policy): boolean =>
      referencesOf(world.reader.expression(each.withCheck ?? each.using ?? 'true')).columns.includes(column);
    if (
      !held ||
      held.columns?.includes(column) === false ||
      policies.some((each) => !each.permissive && checksValue(each))
    )
      continue;
    const admitsOwn = (each: Policy, clause: 'using' | 'check'): boolean => {
      const verdict = caller.verdict(each, clause);
      return (
        is(verdict.truth, true) ||
        (verdict.userColumn === userColumn &&
          !referencesOf(
            world.reader.expression((clause === 'using' ? each.using : (each.withCheck ?? each.using)) ?? 'true'),
          ).relations.length)
      );
    };
    const policy = policies.find(
      (each) =>
        each.permissive &&
        !checksValue(each) &&
        admitsOwn(each, 'check') &&
        (command === 'insert' || admitsOwn(each, 'using')),
    );
    if (policy) return { command, policy: { name: policy.name, origin: policy.origin } };
  }
  return undefined;
}

function reportOf(
  { column, use }: Trust,
  table: Table,
  { command, policy }: Way,
  relying: Policy,
  audit: Audit,
): Report {
  const { from } = granteesOf(audit, table, [command]);
  const others = table.columns
    .filter(({ name, generated }) => name !== column && !generated)
    .map(({ name }) => quoteIdent(name));
  const gain = use === 'tenant' ? 'pick whose rows they reach' : 'give themselves what it allows';
  return {
    object: { ...table, id: `${table.id}.${column}` },
    at: policy.origin,
    variant: command,
    message: `"${policy.name}" lets a signed-in user ${command === 'update' ? 'change' : 'set'} ${column} in their own row of ${table.id}. "${relying.name}" on ${tableIdOf(relying)} believes that column, so they can ${gain}.`,
    fix: `revoke ${command} on ${qualifiedName(table)} from ${from};\ngrant ${command} (${others.join(', ')}) on ${qualifiedName(table)} to authenticated;`,
  };
}
