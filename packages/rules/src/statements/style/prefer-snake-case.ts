import { declaredColumns } from '../change-parts.js';
import { type ChangeRule, changeRule } from '../rule.js';

export const preferSnakeCase: ChangeRule = changeRule({
  code: 'PREFER_SNAKE_CASE',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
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
