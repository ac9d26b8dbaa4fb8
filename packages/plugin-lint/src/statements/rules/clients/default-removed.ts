import { alterRule, type ChangeRule } from '../../rule.js';

export const defaultRemoved: ChangeRule = alterRule({
  code: 'DEFAULT_REMOVED',
  severity: 'warning',
  category: 'compatibility',
  on: ['setDefault', 'dropIdentity', 'dropExpression', 'setIdentity'],
  check({ change, isOld, step }, table) {
    const column = table.columns.find(({ name }) => name === change.column);
    if (!column || !isOld(column)) return undefined;
    const objectId = `${table.id}.${column.name}`;
    if (change.action === 'setIdentity')
      return (
        change.generation === 'always' &&
        column.identity === 'by_default' && { objectId, message: `Inserts that give ${column.name} a value will fail.` }
      );
    if ((change.action === 'setDefault' && change.default) || !(column.default ?? column.identity ?? column.generated))
      return undefined;
    const finalId = step.follow(table.id);
    return {
      objectId,
      severity: column.nullable ? 'info' : 'warning',
      message: `Inserts that leave out ${column.name} will ${column.nullable ? 'store NULL' : 'fail'}.`,
      fix: '-- Release clients that give it a value first.',
      unless(later) {
        const now = later.table(finalId())?.columns.find(({ name }) => name === column.name);
        return !now || (now.default ?? now.identity ?? now.generated) !== undefined;
      },
    };
  },
});
