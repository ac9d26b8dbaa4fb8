import { defineRule, type Rule } from '../../define-rule.js';

export const notNullRemoved: Rule = defineRule({
  code: 'NOT_NULL_REMOVED',
  severity: 'info',
  category: 'compatibility',
  target: 'alterTable',
  on: ['dropNotNull', 'dropConstraint'],
  check({ change }, table) {
    const column = table.columns.find(({ name, notNull }) =>
      change.action === 'dropNotNull' ? name === change.column : notNull?.name === change.name,
    );
    const name = column
      ? !column.nullable && column.name
      : table.columnsUnknown && change.action === 'dropNotNull' && change.column;
    return name
      ? { objectId: `${table.id}.${name}`, message: `Clients may now read a NULL from ${table.id}.${name}.` }
      : undefined;
  },
});
