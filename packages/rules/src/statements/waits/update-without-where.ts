import { defineRule, type Rule } from '../../define-rule.js';

export const updateWithoutWhere: Rule = defineRule({
  code: 'UPDATE_WITHOUT_WHERE',
  severity: 'warning',
  category: 'performance',
  target: 'statement',
  on: ['data'],
  check({ change, catalog, isOld, step, facts }) {
    const table =
      change.verb === 'update' && !change.filtered && !change.joined ? catalog.table(change.table) : undefined;
    if (!table || !isOld(table) || facts.backfillLines.includes(step.location.line - 1)) return undefined;
    return {
      objectId: table.id,
      message: `This writes every row of ${table.id}, and keeps each locked until the transaction ends.`,
      fix: `-- sbt:backfill\n${step.text()};`,
    };
  },
});
