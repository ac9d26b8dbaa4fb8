import { defineRule, type Rule } from '../../define-rule.js';

export const deleteWithoutWhere: Rule = defineRule({
  code: 'DELETE_WITHOUT_WHERE',
  severity: 'error',
  category: 'data-loss',
  target: 'statement',
  on: ['data'],
  check({ change, catalog, isOld }) {
    const table = change.verb === 'delete' && !change.filtered ? catalog.table(change.table) : undefined;
    return (
      table &&
      isOld(table) && {
        objectId: table.id,
        message: `This destroys every row of ${table.id}.`,
        fix: '-- Add a WHERE, or say why all must go:\n-- sbt-ignore DELETE_WITHOUT_WHERE: reason',
      }
    );
  },
});
