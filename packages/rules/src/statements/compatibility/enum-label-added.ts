import { quoteLiteral } from '@sbtools/schema';
import { type ChangeRule, changeRule } from '../rule.js';

export const enumLabelAdded: ChangeRule = changeRule({
  code: 'ENUM_LABEL_ADDED',
  severity: 'info',
  category: 'compatibility',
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
