import { parseTypeName } from '@sbtools/schema';
import { declaredColumns } from '../change-parts.js';
import { type ChangeRule, changeRule } from '../rule.js';

export const preferTimestamptz: ChangeRule = changeRule({
  code: 'PREFER_TIMESTAMPTZ',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  on: ['createTable', 'alterTable'],
  check: (subject) =>
    declaredColumns(subject)
      .filter((column) => parseTypeName(column.type).name === 'timestamp')
      .map(({ id }) => ({
        objectId: id,
        message: `${id} has no time zone, so its meaning depends on who wrote it. Use timestamptz.`,
      })),
});
