import { listed } from '@sbtools/sdk';
import { truncatedTables } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';

export const truncateDetected: Rule = defineRule({
  code: 'TRUNCATE_DETECTED',
  severity: 'error',
  category: 'data-loss',
  target: 'statement',
  on: ['truncate'],
  check({ change, catalog, isOld }) {
    const old = truncatedTables(change, catalog).filter(isOld);
    const named = change.tables.flatMap((name) => {
      const table = catalog.table(name);
      return table?.schema === 'pg_temp' ? [] : (table?.id ?? catalog.idFor(name));
    });
    const reached = old.filter(({ id, partitionOf }) => !named.includes(id) && !partitionOf).map(({ id }) => id);
    if (change.cascade && old.some(({ columnsUnknown }) => columnsUnknown)) reached.push('any table that refers to it');
    const also = reached.length > 0 ? `, and of ${listed(reached)}` : '';
    return named.map((objectId) => ({
      objectId,
      message: `This destroys every row of ${objectId}${also}.`,
      fix: '-- Delete only the rows that you mean, or say why all must go:\n-- sbt-ignore TRUNCATE_DETECTED: reason',
    }));
  },
});
