import { defineRule, type Rule } from '../../define-rule.js';

export const triggerLocksTable: Rule = defineRule({
  code: 'TRIGGER_LOCKS_TABLE',
  severity: 'info',
  category: 'locking',
  target: 'statement',
  on: ['createTrigger'],
  check({ change, catalog, isOld, step }) {
    const table = catalog.table(change.table);
    if (!table || !isOld(table) || catalog.setting('lock_timeout')) return undefined;
    return {
      objectId: table.id,
      variant: change.name,
      message: `Writes to ${table.id} wait from here until the transaction ends.`,
      fix: `set lock_timeout = '5s';\n${step.text()};`,
    };
  },
});
