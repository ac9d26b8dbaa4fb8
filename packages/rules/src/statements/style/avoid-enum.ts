import { defineRule, type Rule } from '../../define-rule.js';

export const avoidEnum: Rule = defineRule({
  code: 'AVOID_ENUM',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  target: 'statement',
  on: ['createType'],
  check: ({ change, catalog }) =>
    change.form === 'enum' && {
      objectId: catalog.idFor(change.type),
      message: "An enum's labels can never be removed. Use text with a check, or a lookup table.",
    },
});
