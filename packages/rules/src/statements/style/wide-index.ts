import { defineRule, type Rule } from '../../define-rule.js';

export const wideIndex: Rule = defineRule({
  code: 'WIDE_INDEX',
  severity: 'warning',
  category: 'performance',
  preset: 'style',
  target: 'statement',
  on: ['createIndex'],
  check: ({ change, catalog }) =>
    !change.unique &&
    change.keys.length > 3 && {
      objectId: catalog.table(change.table)?.id,
      variant: change.name,
      message: `An index on ${change.keys.length} columns slows writes and rarely helps more than one on the first few.`,
    },
});
