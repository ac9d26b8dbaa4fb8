import { parseTypeName } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { declaredColumns } from '../change-parts.js';

export const preferJsonb: Rule = defineRule({
  code: 'PREFER_JSONB',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  target: 'statement',
  on: ['createTable', 'alterTable'],
  check: (subject) =>
    declaredColumns(subject)
      .filter((column) => parseTypeName(column.type).name === 'json')
      .map(({ id }) => ({
        objectId: id,
        message: `${id} is json, which has no equality, so DISTINCT on the table fails. Use jsonb.`,
      })),
});
