import { defineRule, type Rule } from '../../define-rule.js';
import { declaredColumns } from '../change-parts.js';

export const preferSnakeCase: Rule = defineRule({
  code: 'PREFER_SNAKE_CASE',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  target: 'statement',
  on: ['createTable', 'alterTable'],
  check(subject) {
    const { change, catalog } = subject;
    const tables = change.kind === 'createTable' ? [{ id: catalog.idFor(change.table), name: change.table.name }] : [];
    return [...tables, ...declaredColumns(subject)]
      .filter(({ name }) => !/^[a-z_][a-z0-9_]*$/.test(name))
      .map(({ id, name }) => ({
        objectId: id,
        message: `${name} must be quoted wherever it is used. Use lower case and underscores.`,
      }));
  },
});
