import { type ChangeRule, changeRule } from '../rule.js';

export const enumLabelUnplaced: ChangeRule = changeRule({
  code: 'ENUM_LABEL_UNPLACED',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  on: ['addEnumLabel'],
  check: ({ change, catalog }) =>
    change.before === undefined &&
    change.after === undefined && {
      objectId: catalog.type(change.type)?.id,
      variant: change.label,
      message: 'This label sorts last because nothing says otherwise. Place it with BEFORE or AFTER.',
    },
});
