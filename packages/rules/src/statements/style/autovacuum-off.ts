import { defineRule, type Rule } from '../../define-rule.js';

export const autovacuumOff: Rule = defineRule({
  code: 'AUTOVACUUM_OFF',
  severity: 'warning',
  category: 'performance',
  preset: 'style',
  target: 'statement',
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
