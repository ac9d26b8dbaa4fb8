import { type ChangeRule, changeRule } from '../../rule.js';

export const opaqueSql: ChangeRule = changeRule({
  code: 'OPAQUE_SQL',
  severity: 'info',
  category: 'hygiene',
  on: ['opaque'],
  check: ({ change }) => ({
    message: `sbt cannot follow this (${change.reason}), so what it locks, opens or destroys was not judged.`,
    fix: '-- Write the statements out, or loop over a literal list.',
  }),
});
