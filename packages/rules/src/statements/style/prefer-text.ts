import { defineRule, type Rule } from '../../define-rule.js';
import { declaredColumns } from '../change-parts.js';

export const preferText: Rule = defineRule({
  code: 'PREFER_TEXT',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  target: 'statement',
  on: ['createTable', 'alterTable'],
  check: (subject) =>
    declaredColumns(subject)
      .filter((column) => /^(var)?char\(/.test(column.type))
      .map(({ id }) => ({
        objectId: id,
        message: `${id} has a length in its type, and shortening that rewrites the table. Use text with a check.`,
      })),
});
