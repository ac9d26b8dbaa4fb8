import type { World } from '@sbtools/access';
import { granteesOf, isOpen, revokeAll, whoIs } from '@sbtools/access';
import type { Table, View } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const materializedViewExposed: Rule = defineRule({
  code: 'MATERIALIZED_VIEW_EXPOSED',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.views.flatMap((view): Report[] => {
      const grantees = view.materialized ? granteesOf(audit, view, ['select']) : undefined;
      if (!grantees?.callers.length || view.dependsOn?.some(({ id }) => id === 'auth.users')) return [];
      const sources = tablesBehind(view, audit.world);
      const callers = grantees.callers.filter((caller) =>
        sources.some((table) => !isOpen(caller.directTruth(table, 'select'))),
      );
      const fix = revokeAll(view, granteesOf(audit, view));
      const isServed = audit.world.serves(view.schema);
      if (callers.length > 0)
        return [
          {
            object: view,
            fix,
            severity: isServed ? 'error' : 'warning',
            message: `${whoIs(callers)} can read all of ${view.id}, which is made from ${listed(sources.map(({ id }) => id))}. A materialized view has no row-level security.`,
          },
        ];
      return isServed
        ? [
            {
              object: view,
              fix,
              severity: 'warning',
              category: 'hardening',
              message: `The API serves all of ${view.id}, and no policy can limit a materialized view.`,
            },
          ]
        : [];
    }),
});

function tablesBehind(view: View, world: World): Table[] {
  const reached = new Set<Table | View>([view]);
  for (const relation of reached) {
    for (const { id } of 'definition' in relation ? (relation.dependsOn ?? []) : [])
      reached.add(world.relation(id) ?? view);
  }
  return [...reached].filter((relation) => 'rlsEnabled' in relation);
}
