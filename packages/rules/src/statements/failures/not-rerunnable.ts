import type { Change } from '@sbtools/sql/changes';
import { defineRule, type Rule } from '../../define-rule.js';
import { needsOwnTransaction } from '../transaction.js';

export const notRerunnable: Rule = defineRule({
  code: 'NOT_RERUNNABLE',
  severity: 'info',
  category: 'hygiene',
  target: 'file',
  check({ facts, config }, steps) {
    const commitsInParts =
      steps[0]?.step.outer !== steps.at(-1)?.step.outer &&
      (!facts.transactional || steps.some(({ step }) => needsOwnTransaction(step.change)));
    // In one transaction a failure leaves nothing behind, so there it is only a matter of style.
    if (!commitsInParts && !config.presets?.includes('style')) return undefined;
    const dropped = new Set(steps.map(({ step: { change } }) => (change.kind === 'drop' ? change.object.name : '')));
    const step = steps.find(
      ({ step: { change, statement, outer } }) =>
        statement === outer &&
        isBare(change) &&
        !(change.kind === 'createIndex' && change.name && dropped.has(change.name)),
    )?.step;
    return (
      step && {
        at: step.location,
        message: 'Running this a second time, as after a failure later in the file, is an error.',
        fix:
          step.change.kind === 'createIndex' && step.change.concurrently
            ? '-- Put DROP INDEX CONCURRENTLY IF EXISTS before it. IF NOT EXISTS would keep the invalid index of a failed build.'
            : '-- Add IF NOT EXISTS or IF EXISTS.',
      }
    );
  },
});

function isBare(change: Change): boolean {
  if (change.kind === 'drop') return !change.ifExists;
  const creates =
    change.kind === 'createTable' ||
    change.kind === 'createIndex' ||
    (change.kind === 'alterTable' && change.action === 'addColumn');
  return creates && !change.ifNotExists;
}
