import { defineRule, type Rule } from '../../define-rule.js';
import { declaredColumns } from '../change-parts.js';

export const preferIdentity: Rule = defineRule({
  code: 'PREFER_IDENTITY',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  target: 'statement',
  on: ['createTable', 'alterTable'],
  check: (subject) =>
    declaredColumns(subject)
      .filter((column) => column.serial)
      .map(({ id }) => ({
        objectId: id,
        message: `${id} is serial, whose sequence needs grants of its own. Use an identity column.`,
      })),
});
