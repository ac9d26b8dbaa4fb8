import type { Evaluator } from '@sbtools/access';
import { granteesOf, reachThrough, revokeAll, whoIs } from '@sbtools/access';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const authUsersExposed: Rule = defineRule({
  code: 'AUTH_USERS_EXPOSED',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.views.flatMap((view): Report[] => {
      const grantees = granteesOf(audit, view, ['select']);
      const readsUsers = (caller: Evaluator): boolean =>
        view.materialized
          ? view.dependsOn?.some(({ id }) => id === 'auth.users') === true
          : reachThrough(view, caller).touches.some(({ table }) => table === 'auth.users');
      const callers = view.options?.security_invoker === 'true' ? [] : grantees.callers.filter(readsUsers);
      if (callers.length === 0) return [];
      return [
        {
          object: view,
          severity: audit.world.serves(view.schema) ? 'error' : 'warning',
          message: `${whoIs(callers)} can read other people's accounts in auth.users through ${view.id}.`,
          fix: `${revokeAll(view, granteesOf(audit, view))}\n-- Copy what may be shown into a table with policies.`,
        },
      ];
    }),
});
