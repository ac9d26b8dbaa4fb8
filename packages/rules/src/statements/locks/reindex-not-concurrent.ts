import { defineRule, type Rule } from '../../define-rule.js';
import { concurrently } from '../remedies/low-lock.js';

export const reindexNotConcurrent: Rule = defineRule({
  code: 'REINDEX_NOT_CONCURRENT',
  severity: 'warning',
  category: 'locking',
  target: 'statement',
  on: ['reindex'],
  check(subject) {
    const { change, effects, catalog, isOld } = subject;
    const table = effects.find((effect) => effect.work && isOld(effect.table))?.table;
    const isOutside =
      change.target === 'index' ? change.name && !catalog.index(change.name) : change.target !== 'table';
    if (change.concurrently || !(table || isOutside)) return undefined;
    const what = table?.id ?? (change.target === 'index' ? `the table of ${change.name?.name}` : 'each table in turn');
    return {
      objectId: table?.id,
      message: `Writes to ${what}, and nearly all queries on it, wait until it is reindexed.`,
      remedy: concurrently(subject, 'index', 'table'),
      fix:
        change.target === 'system'
          ? '-- Run it in a quiet period.'
          : `${subject.step.text().replace(/\b(index|table|schema|database)\b/i, '$& concurrently')};`,
    };
  },
});
