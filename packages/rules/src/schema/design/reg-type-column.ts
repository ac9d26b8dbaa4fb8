import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const regTypeColumn: Rule = defineRule({
  code: 'REG_TYPE_COLUMN',
  severity: 'warning',
  category: 'compatibility',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      return table.columns
        .filter(({ type }) =>
          /^reg(collation|config|dictionary|namespace|oper|operator|proc|procedure)(\[\])?$/.test(type),
        )
        .map(({ name, type, origin }) => ({
          object: table,
          at: origin,
          variant: name,
          message: `${table.id}.${name} is ${type}, which pg_upgrade refuses.`,
          fix: '-- Store the name as text, and cast it where it is used.',
        }));
    }),
});
