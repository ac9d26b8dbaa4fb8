import { qualifiedName, quoteIdent } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { isTable, recheckedBy } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';
import { alter, inStages } from '../fix-sql.js';

export const typeChangeRechecks: Rule = defineRule({
  code: 'TYPE_CHANGE_RECHECKS',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['typeRecheck'],
  check({ change, catalog, step }, { table }) {
    if (change.kind !== 'alterTable' || change.action !== 'setType' || !isTable(table)) return undefined;
    const column = table.columns.find(({ name }) => name === change.column);
    if (!column) return undefined;
    const names = recheckedBy(table, column, change, catalog);
    const checks = table.constraints.filter(({ name }) => names.checks.includes(name));
    const indexes = table.indexes.filter(({ name }) => names.indexes.includes(name));
    const removed = [
      ...checks.map(({ name }) => alter(table, `drop constraint ${quoteIdent(name)}`)),
      ...indexes.map(({ name }) => `drop index ${qualifiedName({ schema: table.schema, name })};`),
    ];
    const readded = checks.map(({ name, definition }) =>
      alter(table, `add constraint ${quoteIdent(name)} ${definition} not valid`),
    );
    return {
      variant: change.column,
      message: `The rows stay as they are, but reads and writes of ${table.id} wait while ${listed([...names.checks, ...names.indexes])} is checked or built again.`,
      fix: inStages(
        [...removed, `${step.text()};`, ...readded],
        checks.map(({ name }) => alter(table, `validate constraint ${quoteIdent(name)}`)),
        ...indexes.map(({ definition }) => `${definition.replace(/\bindex\b/i, '$& concurrently')};`),
      ),
    };
  },
});
