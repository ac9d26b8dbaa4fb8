import { coversCommand, type SchemaIndex, searchPathOf } from '@sbtools/access';
import { type Policy, tableIdOf } from '@sbtools/schema';
import type { Expr } from '@sbtools/sql/code';
import { referencesOf } from '@sbtools/sql/code';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const policyRecursion: Rule = defineRule({
  code: 'POLICY_RECURSION',
  severity: 'warning',
  category: 'broken',
  target: 'schema',
  check: (audit) =>
    audit.graph.policies.flatMap((policy): Report[] => {
      const tableId = tableIdOf(policy);
      if (audit.index.table(tableId)?.rlsEnabled === false) return [];
      const caller = audit.callers.find(
        ({ privileges }) => policy.roles.some(privileges.isCoveredBy) && privileges.usesSchema(policy.schema),
      );
      const cycle = caller && cycleFrom(policy, caller.role, audit.index);
      if (!cycle) return [];
      return [
        {
          object: policy,
          message: `Checking "${policy.name}" reads ${cycle.join(', whose policies read ')}, which needs this table's policies again. Queries on ${tableId} fail with infinite recursion.`,
          fix: '-- Move the lookup into a SECURITY DEFINER function, in a schema that the API does not serve.',
        },
      ];
    }),
});

const clausesOf = ({ using, withCheck }: Policy, index: SchemaIndex): (Expr | undefined)[] =>
  [using, withCheck].map((sql) => (sql === undefined ? undefined : index.reader.expression(sql)));

/** The tables that a clause reads with the caller's rights: itself, or in the invoker functions that it calls. */
function tablesRead(clause: Expr | undefined, index: SchemaIndex): { id: string; isInFunction: boolean }[] {
  const { relations, calls } = referencesOf(clause);
  const inFunctions = calls
    .flatMap((call) => index.overloads(call))
    .filter(({ security }) => security === 'invoker')
    .flatMap((routine) =>
      referencesOf(index.reader.body(routine)).relations.map((name) => index.find(name, searchPathOf(routine))),
    );
  const found = [
    ...relations.map((name) => ({ table: index.find(name), isInFunction: false })),
    ...inFunctions.map((table) => ({ table, isInFunction: true })),
  ];
  return found.flatMap(({ table, isInFunction }) =>
    table && 'rlsEnabled' in table && table.rlsEnabled ? { id: table.id, isInFunction } : [],
  );
}

/** The tables on a way from a policy back to its own table. */
function cycleFrom(policy: Policy, role: string, index: SchemaIndex): string[] | undefined {
  const start = tableIdOf(policy);
  const reading = (id: string): (Expr | undefined)[] =>
    index.policiesFor(id, role, 'select').map((each) => clausesOf(each, index)[0]);
  // PostgreSQL refuses as soon as it meets the table again with any subquery in its read policies. A function fails only if it really loops.
  const failsAgain = (isInFunction: boolean): boolean =>
    isInFunction ? coversCommand(policy, 'select') : reading(start).some((clause) => referencesOf(clause).hasSubquery);
  const paths = clausesOf(policy, index)
    .flatMap((clause) => tablesRead(clause, index))
    .map(({ id, isInFunction }) => ({ ids: [id], isInFunction }));
  const seen = new Set<string>();
  for (const { ids, isInFunction } of paths) {
    const id = ids.at(-1) ?? '';
    if (id === start && failsAgain(isInFunction)) return ids;
    if (id === start || seen.has(id)) continue;
    seen.add(id);
    paths.push(
      ...reading(id)
        .flatMap((clause) => tablesRead(clause, index))
        .map((next) => ({ ids: [...ids, next.id], isInFunction: isInFunction || next.isInFunction })),
    );
  }
  return undefined;
}
