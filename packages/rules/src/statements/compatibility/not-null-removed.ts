import { defineRule, type Rule } from '../../define-rule.js';

export const notNullRemoved: Rule = defineRule({
  code: 'NOT_NULL_REMOVED',
  severity: 'info',
  category: 'compatibility',
  target: 'alterTable',
  on: ['dropNotNull'],
  check: ({ change }, table) =>
    table.columns.some(({ name, nullable }) => name === change.column && !nullable) && {
      objectId: `${table.id}.${change.column}`,
      message: `Clients may now read a NULL from ${table.id}.${change.column}.`,
    },
});
