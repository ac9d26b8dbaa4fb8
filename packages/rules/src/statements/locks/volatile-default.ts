import { unwrapDomains, volatileCallIn } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';
import { addedColumn } from '../change-parts.js';
import { gradualColumnStages, inStages } from '../fix-sql.js';
import { fillingLater } from '../remedies/low-lock.js';

export const volatileDefault: Rule = defineRule({
  code: 'VOLATILE_DEFAULT',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['volatileDefault'],
  check(subject, work) {
    const added = addedColumn(subject);
    if (!added) return undefined;
    const { table, column } = added;
    const { domains, base } = unwrapDomains(subject.catalog.resolveType(column.type), subject.catalog);
    const value = column.default?.text ?? domains.find((domain) => domain.default)?.default ?? '';
    const stages = gradualColumnStages(table, column, base, value);
    return {
      variant: column.name,
      message: `${volatileCallIn(value, subject.catalog)}() is volatile, so adding ${column.name} rewrites ${work.table.id}. Reads and writes wait meanwhile.`,
      remedy: domains.length === 0 ? fillingLater(subject, table, stages) : undefined,
      fix: inStages(...stages),
    };
  },
});
