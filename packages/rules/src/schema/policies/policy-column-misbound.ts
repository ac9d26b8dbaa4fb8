import { quoteIdent, tableIdOf } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { reportPolicies } from '../exposure-report.js';
import { advice } from '../remedies.js';

export const policyColumnMisbound: Rule = defineRule({
  code: 'POLICY_COLUMN_MISBOUND',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    reportPolicies(
      audit,
      ({ cause, misbound }) => cause === 'membership' && misbound !== undefined,
      (policy, [{ misbound: { table, column } = { table: '', column: '' } }], { who, verbs }) => ({
        message: `In "${policy.name}", ${column} means ${table}.${column}, so the subquery does not look at the row. ${who} with any match there can ${verbs} other people's rows of ${tableIdOf(policy)}.`,
        ...advice(
          `Qualify the outer column as ${quoteIdent(policy.table)}.${quoteIdent(column)}, or rename the argument that it hides`,
        ),
      }),
    ),
});
