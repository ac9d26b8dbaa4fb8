import { parseTypeName } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { declaredColumns } from '../change-parts.js';

export const preferTimestamptz: Rule = defineRule({
  code: 'PREFER_TIMESTAMPTZ',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  target: 'statement',
  on: ['createTable', 'alterTable'],
  check: (subject) =>
    declaredColumns(subject)
      .filter((column) => parseTypeName(column.type).name === 'timestamp')
      .map(({ id }) => ({
        objectId: id,
        message: `${id} has no time zone, so its meaning depends on who wrote it. Use timestamptz.`,
      })),
});
