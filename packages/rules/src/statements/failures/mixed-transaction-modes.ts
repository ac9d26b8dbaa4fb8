import { defineRule, type Rule } from '../../define-rule.js';
import { needsOwnTransaction } from '../transaction.js';

export const mixedTransactionModes: Rule = defineRule({
  code: 'MIXED_TRANSACTION_MODES',
  severity: 'warning',
  category: 'broken',
  target: 'file',
  check({ layout, facts }, steps) {
    const alone = steps.find(({ step }) => needsOwnTransaction(step.change) && !step.inTransactionBlock);
    if (!alone || !facts.transactional) return undefined;
    const others = steps.filter(({ step }) => step.outer !== alone.step.outer);
    const report = { at: alone.step.location, fix: '-- Give this statement a migration of its own.' };
    // These send the whole file as one query, which PostgreSQL runs as one transaction.
    if (others.length > 0 && (layout === 'prisma' || layout === 'golang-migrate'))
      return {
        ...report,
        message: `${layout} runs a file of several statements as one transaction, where PostgreSQL refuses this one.`,
      };
    return (
      others.some(({ step }) => step.change.kind !== 'set' && !needsOwnTransaction(step.change)) && {
        ...report,
        severity: 'info',
        category: 'hygiene',
        message:
          'This statement cannot share a transaction, so a failure would leave the file half applied. Older Supabase CLIs refuse such a file.',
      }
    );
  },
});
