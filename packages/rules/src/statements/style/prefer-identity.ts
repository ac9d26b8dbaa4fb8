import { declaredColumns } from '../change-parts.js';
import { type ChangeRule, changeRule } from '../rule.js';

export const preferIdentity: ChangeRule = changeRule({
  code: 'PREFER_IDENTITY',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  on: ['createTable', 'alterTable'],
  check: (subject) =>
    declaredColumns(subject)
      .filter((column) => column.serial)
      .map(({ id }) => ({
        objectId: id,
        message: `${id} is serial, whose sequence needs grants of its own. Use an identity column.`,
      })),
});
