import { quoteIdent } from '@sbtools/schema';
import { unwrapDomains } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';
import { addedColumn } from '../change-parts.js';
import { alter } from '../fix-sql.js';

export const domainColumnRewrites: Rule = defineRule({
  code: 'DOMAIN_COLUMN_REWRITES',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['domainColumn'],
  check(subject, work) {
    const added = addedColumn(subject);
    if (!added) return undefined;
    const { table, column } = added;
    const { domains, base } = unwrapDomains(subject.catalog.resolveType(column.type), subject.catalog);
    const name = quoteIdent(column.name);
    const checks = domains
      .flatMap((domain) => domain.constraints)
      .map(({ expression = 'true' }) =>
        alter(
          table,
          `add check (${expression.replace(/'[^']*'|\bvalue\b/gi, (word) => (word.startsWith("'") ? word : name))}) not valid`,
        ),
      );
    return {
      variant: column.name,
      message: `${column.type} has constraints, so adding ${column.name} rewrites ${work.table.id}. Reads and writes wait meanwhile.`,
      fix: [
        alter(table, `add column ${name} ${base}${column.default ? ` default ${column.default.text}` : ''}`),
        ...checks,
      ].join('\n'),
    };
  },
});
