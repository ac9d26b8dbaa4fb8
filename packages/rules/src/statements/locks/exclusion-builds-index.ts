import { type ChangeRule, stallRule } from '../rule.js';

export const exclusionBuildsIndex: ChangeRule = stallRule({
  code: 'EXCLUSION_BUILDS_INDEX',
  on: ['exclusion'],
  check: (_subject, { table }) => ({
    message: `Reads and writes of ${table.id} wait while the index behind this exclusion constraint is built.`,
    fix: '-- PostgreSQL has no concurrent form of this. Run it in a quiet period, and waive this finding.',
  }),
});
