import { defineRule, type Rule } from '../../define-rule.js';
import { alteredTable } from '../change-parts.js';
import { changeColumnAdvice } from '../column-change.js';

export const typeChangeRewrites: Rule = defineRule({
  code: 'TYPE_CHANGE_REWRITES',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['type'],
  check(subject, work) {
    const { change } = subject;
    const table = alteredTable(subject);
    if (!table || change.kind !== 'alterTable' || change.action !== 'setType') return undefined;
    const from = table.columns.find(({ name }) => name === change.column)?.type;
    return {
      variant: change.column,
      message: `Changing ${change.column}${from ? ` from ${from}` : ''} to ${change.type} ${work.work === 'rewrite' ? 'rewrites' : 'checks every row of'} ${work.table.id}. Reads and writes wait meanwhile.${from ? '' : ' No migration gives its present type, so this is the worse case.'}`,
      fix: changeColumnAdvice(table, change.column, { type: change.type, using: change.using?.text }),
    };
  },
});
