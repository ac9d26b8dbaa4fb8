import { type ChangeRule, changeRule } from '../rule.js';

export const avoidEnum: ChangeRule = changeRule({
  code: 'AVOID_ENUM',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  on: ['createType'],
  check: ({ change, catalog }) =>
    change.form === 'enum' && {
      objectId: catalog.idFor(change.type),
      message: "An enum's labels can never be removed. Use text with a check, or a lookup table.",
    },
});
