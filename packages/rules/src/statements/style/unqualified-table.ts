import { type ChangeRule, changeRule } from '../rule.js';

export const unqualifiedTable: ChangeRule = changeRule({
  code: 'UNQUALIFIED_TABLE',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  on: ['createTable', 'alterTable', 'createIndex'],
  check: ({ change }) =>
    change.table.schema === undefined &&
    !('temporary' in change && change.temporary) && {
      variant: change.table.name,
      message: `Which ${change.table.name} this means depends on the search path. Name its schema.`,
    },
});
