import { declaredColumns } from '../change-parts.js';
import { type ChangeRule, changeRule } from '../rule.js';

export const preferText: ChangeRule = changeRule({
  code: 'PREFER_TEXT',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  on: ['createTable', 'alterTable'],
  check: (subject) =>
    declaredColumns(subject)
      .filter((column) => /^(var)?char\(/.test(column.type))
      .map(({ id }) => ({
        objectId: id,
        message: `${id} has a length in its type, and shortening that rewrites the table. Use text with a check.`,
      })),
});
