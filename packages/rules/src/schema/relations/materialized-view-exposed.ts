import { granteesOf, revokeAll } from '@sbtools/access';
import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import { summaryOf } from '../exposure-report.js';
import { migration } from '../remedies.js';
import type { Report } from '../rule.js';

export const materializedViewExposed: Rule = defineRule({
  code: 'MATERIALIZED_VIEW_EXPOSED',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.views.flatMap((view): Report[] => {
      const found = audit.exposures.bypasses[view.id] ?? [];
      if (
        !view.materialized ||
        granteesOf(audit, view, ['select']).callers.length === 0 ||
        found.some(({ table }) => table === 'auth.users')
      )
        return [];
      const fix = migration('Revoke the view from the API', revokeAll(view, granteesOf(audit, view)));
      const isServed = audit.index.serves(view.schema);
      if (found.length === 0) {
        const message = `The API serves all of ${view.id}, and no policy can limit a materialized view.`;
        return isServed ? [{ object: view, fix: fix.fix, severity: 'warning', category: 'hardening', message }] : [];
      }
      const { who, ...summary } = summaryOf(found, audit);
      return [
        {
          object: view,
          ...summary,
          ...fix,
          severity: isServed ? 'error' : 'warning',
          message: `${who} can read all of ${view.id}, which is made from ${listed([...new Set(found.map(({ table }) => table))])}. A materialized view has no row-level security.`,
        },
      ];
    }),
});
