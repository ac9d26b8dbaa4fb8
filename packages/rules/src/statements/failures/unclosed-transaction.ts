import { defineRule, type Rule } from '../../define-rule.js';

export const unclosedTransaction: Rule = defineRule({
  code: 'UNCLOSED_TRANSACTION',
  severity: 'warning',
  category: 'broken',
  target: 'file',
  check(_subject, steps) {
    const last = steps.findLast(
      ({ step: { change, statement, outer } }) =>
        change.kind === 'transaction' &&
        statement === outer &&
        ['begin', 'commit', 'rollback', 'prepare'].includes(change.action),
    )?.step;
    const isOpen =
      last?.change.kind === 'transaction' && (last.change.action === 'begin' || last.change.chain === true);
    return (
      isOpen && {
        at: last.location,
        message:
          'This transaction is never committed. Depending on the runner, its work is lost or joins the next migration.',
        fix: 'commit;',
      }
    );
  },
});
