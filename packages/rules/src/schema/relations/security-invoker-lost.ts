import { qualifiedName } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { migration } from '../remedies.js';
import type { Report } from '../rule.js';

export const securityInvokerLost: Rule = defineRule({
  code: 'SECURITY_INVOKER_LOST',
  severity: 'warning',
  category: 'hardening',
  target: 'schema',
  check: (audit) =>
    audit.notes.flatMap((note): Report[] => {
      const { kind, objectId, file, line, column, endLine } = note;
      const view = kind === 'security-invoker-lost' ? audit.graph.views.find(({ id }) => id === objectId) : undefined;
      if (!view) return [];
      return [
        {
          object: view,
          at: { file, line, column, endLine },
          message: `Replacing ${view.id} without repeating its options cleared security_invoker. It now runs with its owner's rights.`,
          ...migration(
            "Run the view with its caller's rights",
            `alter view ${qualifiedName(view)} set (security_invoker = true);`,
          ),
        },
      ];
    }),
});
