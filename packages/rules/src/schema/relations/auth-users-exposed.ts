import { granteesOf, revokeAll } from '@sbtools/access';
import { defineRule, type Rule } from '../../define-rule.js';
import { summaryOf } from '../exposure-report.js';
import { migration } from '../remedies.js';
import type { Report } from '../rule.js';

export const authUsersExposed: Rule = defineRule({
  code: 'AUTH_USERS_EXPOSED',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.views.flatMap((view): Report[] => {
      const found = (audit.exposures.bypasses[view.id] ?? []).filter(({ table }) => table === 'auth.users');
      if (found.length === 0 || view.options?.security_invoker === 'true') return [];
      const { who, ...summary } = summaryOf(found, audit);
      return [
        {
          object: view,
          ...summary,
          severity: audit.index.serves(view.schema) ? 'error' : 'warning',
          message: `${who} can read other people's accounts in auth.users through ${view.id}.`,
          ...migration(
            'Revoke the view from the API',
            revokeAll(view, granteesOf(audit, view)),
            'unsafe',
            'Copy what may be shown into a table with policies.',
          ),
        },
      ];
    }),
});
