import { quoteIdent } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { alteredTable } from '../change-parts.js';
import { alter, backfill, inStages, madeName } from '../fix-sql.js';

export const typeChangeRewrites: Rule = defineRule({
  code: 'TYPE_CHANGE_REWRITES',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['type'],
  check(subject, stall) {
    const { change } = subject;
    const table = alteredTable(subject);
    if (!table || change.kind !== 'alterTable' || change.action !== 'setType') return undefined;
    const from = table.columns.find(({ name }) => name === change.column)?.type;
    const twin = madeName([change.column], 'new');
    const value = change.using?.text ?? `${quoteIdent(change.column)}::${change.type}`;
    return {
      variant: change.column,
      message: `Changing ${change.column}${from ? ` from ${from}` : ''} to ${change.type} ${stall.work === 'rewrite' ? 'rewrites' : 'checks every row of'} ${stall.table.id}. Reads and writes wait meanwhile.${from ? '' : ' No migration gives its present type, so this is the worse case.'}`,
      fix: inStages(
        [alter(table, `add column ${quoteIdent(twin)} ${change.type}`), '-- Have the application write both columns.'],
        [backfill(table, twin, value), '-- Then read the new column, and drop the old one in a later release.'],
      ),
    };
  },
});
