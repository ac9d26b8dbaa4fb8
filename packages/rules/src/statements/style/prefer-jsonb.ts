import { parseTypeName } from '@sbtools/schema';
import { declaredColumns } from '../change-parts.js';
import { type ChangeRule, changeRule } from '../rule.js';

export const preferJsonb: ChangeRule = changeRule({
  code: 'PREFER_JSONB',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  on: ['createTable', 'alterTable'],
  check: (subject) =>
    declaredColumns(subject)
      .filter((column) => parseTypeName(column.type).name === 'json')
      .map(({ id }) => ({
        objectId: id,
        message: `${id} is json, which has no equality, so DISTINCT on the table fails. Use jsonb.`,
      })),
});
