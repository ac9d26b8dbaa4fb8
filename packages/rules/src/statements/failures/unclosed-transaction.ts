import type { FileRule } from '../rule.js';

export const unclosedTransaction: FileRule = {
  code: 'UNCLOSED_TRANSACTION',
  severity: 'warning',
  category: 'broken',
  checkFile(_subject, steps) {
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
};
