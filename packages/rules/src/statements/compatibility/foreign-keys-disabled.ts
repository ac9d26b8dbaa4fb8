import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import { alter } from '../fix-sql.js';

export const foreignKeysDisabled: Rule = defineRule({
  code: 'FOREIGN_KEYS_DISABLED',
  severity: 'warning',
  category: 'compatibility',
  target: 'statement',
  on: ['alterTable'],
  check({ change, catalog }) {
    if (change.action !== 'setTriggerFiring' || !change.all || change.firing !== 'disabled') return undefined;
    const table = catalog.table(change.table);
    if (!table) return undefined;
    const keys = [...table.constraints, ...catalog.referencing(table.id).map(({ constraint }) => constraint)].filter(
      ({ type, notEnforced }) => type === 'foreign_key' && !notEnforced,
    );
    if (keys.length === 0 && !table.columnsUnknown) return undefined;
    const names = [...new Set(keys.map(({ name }) => name))];
    const which = names.length > 0 ? `the checks of ${listed(names.slice(0, 3))}` : 'the checks of any foreign key';
    return {
      objectId: table.id,
      message: `DISABLE TRIGGER ALL on ${table.id} also turns off ${which}. Rows with no parent can result, and enabling the triggers again does not look for them.`,
      fix: alter(table, 'disable trigger user'),
    };
  },
});
