import { defineRule, type Rule } from '../../define-rule.js';

export const enumLabelUnplaced: Rule = defineRule({
  code: 'ENUM_LABEL_UNPLACED',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  target: 'statement',
  on: ['addEnumLabel'],
  check: ({ change, catalog }) =>
    change.before === undefined &&
    change.after === undefined && {
      objectId: catalog.type(change.type)?.id,
      variant: change.label,
      message: 'This label sorts last because nothing says otherwise. Place it with BEFORE or AFTER.',
    },
});
