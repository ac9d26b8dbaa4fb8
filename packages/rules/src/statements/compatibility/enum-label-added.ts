import { quoteLiteral } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';

export const enumLabelAdded: Rule = defineRule({
  code: 'ENUM_LABEL_ADDED',
  severity: 'info',
  category: 'compatibility',
  target: 'statement',
  on: ['addEnumLabel'],
  check({ change, catalog, isOld }) {
    const type = catalog.type(change.type);
    return (
      type &&
      isOld(type) && {
        objectId: type.id,
        variant: change.label,
        message: `Running clients do not know ${quoteLiteral(change.label)}, and a label cannot be removed again.`,
      }
    );
  },
});
