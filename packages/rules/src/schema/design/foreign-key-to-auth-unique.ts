import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const foreignKeyToAuthUnique: Rule = defineRule({
  code: 'FOREIGN_KEY_TO_AUTH_UNIQUE',
  severity: 'warning',
  category: 'compatibility',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      const keys =
        audit.index.settings.profile === 'supabase'
          ? table.constraints.filter(
              ({ references }) =>
                references?.table.startsWith('auth.') &&
                references.columns.join() !== 'id' &&
                references.columns.length > 0,
            )
          : [];
      return keys.map(({ name, references, origin }) => ({
        object: table,
        at: origin,
        variant: name,
        message: `${name} depends on a unique constraint of ${references?.table} that Supabase may drop, which would stop its upgrades.`,
        fix: '-- Refer to the id instead.',
      }));
    }),
});
