import { defineRule, type Rule } from '../../define-rule.js';

export const opaqueSql: Rule = defineRule({
  code: 'OPAQUE_SQL',
  severity: 'info',
  category: 'hygiene',
  target: 'history',
  check: ({ unread }) =>
    unread.map(({ file, line, column, reason }) => ({
      at: { file, line, column },
      message: `sbt cannot follow this (${reason}), so what it locks, opens or destroys was not checked.`,
      fix: '-- Write the statements out, or loop over a literal list.',
    })),
});
