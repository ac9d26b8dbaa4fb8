import { enclosingTransaction } from '@sbtools/runners';
import { defineRule, type Rule } from '../../define-rule.js';
import { needsOwnTransaction } from '../transaction.js';

export const mixedTransactionModes: Rule = defineRule({
  code: 'MIXED_TRANSACTION_MODES',
  severity: 'warning',
  category: 'broken',
  target: 'file',
  check({ file, runner, facts }, steps) {
    const alone = steps
      .map(({ step }) => step)
      .filter((step) => needsOwnTransaction(step.change) && !step.inTransactionBlock && step.statement === step.outer);
    const fix = '-- Give this statement a migration of its own.';
    const joined = alone.find(
      ({ outer }) => enclosingTransaction(runner, file, facts.execution, outer.start) === 'query',
    );
    if (joined) {
      const message = `${runner.title} sends this in one query with other statements. PostgreSQL runs those as one transaction, where it refuses this one.`;
      return { at: joined.location, message, fix };
    }
    const hasOtherWork = steps.some(({ step }) => step.change.kind !== 'set' && !needsOwnTransaction(step.change));
    if (!alone[0] || !hasOtherWork || (facts.execution !== 'pipeline' && facts.execution !== 'unknown'))
      return undefined;
    const onSupabase = facts.execution === 'pipeline' ? ' Older Supabase CLIs refuse such a file.' : '';
    return {
      at: alone[0].location,
      severity: 'info',
      category: 'hygiene',
      message: `This statement cannot share a transaction, so a failure would leave the file half applied.${onSupabase}`,
      fix,
    };
  },
});
