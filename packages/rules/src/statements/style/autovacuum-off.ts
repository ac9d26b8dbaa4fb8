import { type ChangeRule, changeRule } from '../rule.js';

export const autovacuumOff: ChangeRule = changeRule({
  code: 'AUTOVACUUM_OFF',
  severity: 'warning',
  category: 'performance',
  preset: 'style',
  on: ['createTable', 'alterTable'],
  check({ change, catalog }) {
    const options =
      change.kind === 'createTable' ? change.options : change.action === 'setOptions' ? change.set : undefined;
    return (
      /^(false|off|0)$/i.test(options?.autovacuum_enabled ?? '') && {
        objectId: catalog.table(change.table)?.id ?? catalog.idFor(change.table),
        message: 'Without autovacuum this table bloats, and its statistics go stale.',
      }
    );
  },
});
