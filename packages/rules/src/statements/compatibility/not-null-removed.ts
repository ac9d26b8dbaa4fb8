import { alterRule, type ChangeRule } from '../rule.js';

export const notNullRemoved: ChangeRule = alterRule({
  code: 'NOT_NULL_REMOVED',
  severity: 'info',
  category: 'compatibility',
  on: ['dropNotNull'],
  check: ({ change }, table) =>
    table.columns.some(({ name, nullable }) => name === change.column && !nullable) && {
      objectId: `${table.id}.${change.column}`,
      message: `Clients may now read a NULL from ${table.id}.${change.column}.`,
    },
});
