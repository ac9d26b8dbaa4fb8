import { type ChangeRule, changeRule } from '../rule.js';

export const wideIndex: ChangeRule = changeRule({
  code: 'WIDE_INDEX',
  severity: 'warning',
  category: 'performance',
  preset: 'style',
  on: ['createIndex'],
  check: ({ change, catalog }) =>
    !change.unique &&
    change.keys.length > 3 && {
      objectId: catalog.table(change.table)?.id,
      variant: change.name,
      message: `An index on ${change.keys.length} columns slows writes and rarely helps more than one on the first few.`,
    },
});
