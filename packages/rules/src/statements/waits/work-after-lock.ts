import { defineRule, type Rule } from '../../define-rule.js';

export const workAfterLock: Rule = defineRule({
  code: 'WORK_AFTER_LOCK',
  severity: 'info',
  category: 'locking',
  target: 'statement',
  on: ['alterTable', 'createIndex', 'createTable', 'data', 'refresh'],
  check({ effects, transaction, isOld }) {
    const work = effects.find(
      (effect) => effect.work && isOld(effect.table) && !transaction.locks.has(effect.table.id),
    );
    const [closed] = [...transaction.locks].find(([, lock]) => lock === 'AccessExclusive') ?? [];
    return (
      work &&
      closed !== undefined && {
        objectId: closed,
        message: `${closed} stays locked while this statement scans ${work.table.id}.`,
        fix: '-- Move this statement to a later migration.',
      }
    );
  },
});
