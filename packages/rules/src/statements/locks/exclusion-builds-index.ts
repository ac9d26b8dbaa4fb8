import { defineRule, type Rule } from '../../define-rule.js';

export const exclusionBuildsIndex: Rule = defineRule({
  code: 'EXCLUSION_BUILDS_INDEX',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['exclusion'],
  check: (_subject, { table }) => ({
    message: `Reads and writes of ${table.id} wait while the index behind this constraint is built.`,
    fix: '-- PostgreSQL has no concurrent form of this. Run it in a quiet period, and waive this finding.',
  }),
});
