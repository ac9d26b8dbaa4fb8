import { defineRule, type Rule } from '../../define-rule.js';

export const separateAlters: Rule = defineRule({
  code: 'SEPARATE_ALTERS',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  target: 'file',
  check: (_subject, steps) =>
    steps.flatMap(({ step, locks }, index) => {
      const before = steps[index - 1];
      const [objectId] = locks.keys();
      const repeats =
        step.change.kind === 'alterTable' &&
        before?.step.change.kind === 'alterTable' &&
        before.step.statement !== step.statement;
      return repeats && objectId !== undefined && before.locks.has(objectId)
        ? {
            objectId,
            at: step.location,
            message: 'This could be part of the ALTER TABLE before it, so that the table is gone through once.',
          }
        : [];
    }),
});
