import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';

export const manyTablesLocked: Rule = defineRule({
  code: 'MANY_TABLES_LOCKED',
  severity: 'info',
  category: 'locking',
  target: 'file',
  check(_subject, steps) {
    const held = new Map<number, Set<string>>();
    for (const { transaction, locks, step } of steps.filter((past) => past.locks.size > 0)) {
      const tables = held.get(transaction) ?? new Set<string>();
      held.set(transaction, tables);
      const wasHolding = tables.size > 0;
      const others = [...locks].filter(([id, lock]) => lock === 'AccessExclusive' && !tables.has(id));
      for (const [id] of others) tables.add(id);
      if (wasHolding && others.length > 0)
        return {
          at: step.location,
          message: `This transaction now holds ${listed([...tables].slice(0, 4))} at once. All stay locked until it ends, and it can deadlock with the application.`,
          fix: '-- Change one table in each migration.',
        };
    }
    return undefined;
  },
});
