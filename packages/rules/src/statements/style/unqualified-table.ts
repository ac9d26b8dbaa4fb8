import { defineRule, type Rule } from '../../define-rule.js';

export const unqualifiedTable: Rule = defineRule({
  code: 'UNQUALIFIED_TABLE',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  target: 'statement',
  on: ['createTable', 'alterTable', 'createIndex'],
  check: ({ change }) =>
    change.table.schema === undefined &&
    !('temporary' in change && change.temporary) && {
      variant: change.table.name,
      message: `Which ${change.table.name} this means depends on the search path. Name its schema.`,
    },
});
