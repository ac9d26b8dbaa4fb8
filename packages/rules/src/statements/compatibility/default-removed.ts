import type { Trail } from '@sbtools/sql/fold';
import { defineRule, type Rule } from '../../define-rule.js';

export const defaultRemoved: Rule = defineRule({
  code: 'DEFAULT_REMOVED',
  severity: 'warning',
  category: 'compatibility',
  target: 'alterTable',
  on: ['setDefault', 'dropIdentity', 'dropExpression', 'setIdentity'],
  check({ change, isOld, catalog }, table) {
    const column = table.columns.find(({ name }) => name === change.column);
    if (!column && table.columnsUnknown && change.action !== 'setIdentity' && !('default' in change && change.default))
      return {
        objectId: `${table.id}.${change.column}`,
        message: `Inserts that leave out ${change.column} will store NULL, or fail if it is NOT NULL.`,
        fix: '-- Release clients that give it a value first.',
        loss: { table: catalog.trail(table.id), column: change.column },
      };
    if (!column || !isOld(column)) return undefined;
    const objectId = `${table.id}.${column.name}`;
    if (change.action === 'setIdentity')
      return (
        change.generation === 'always' &&
        column.identity === 'by_default' && { objectId, message: `Inserts that give ${column.name} a value will fail.` }
      );
    if ((change.action === 'setDefault' && change.default) || !(column.default ?? column.identity ?? column.generated))
      return undefined;
    return {
      objectId,
      severity: column.nullable ? 'info' : 'warning',
      message: `Inserts that leave out ${column.name} will ${column.nullable ? 'store NULL' : 'fail'}.`,
      fix: '-- Release clients that give it a value first.',
      loss: { table: catalog.trail(table.id), column: column.name },
    };
  },
  isResolvedLater({ table, column }: { table: Trail; column: string }, later) {
    const now = later.table(later.currentId(table))?.columns.find(({ name }) => name === column);
    return !now || (now.default ?? now.identity ?? now.generated) !== undefined;
  },
});
