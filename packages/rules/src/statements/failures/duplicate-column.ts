import { defineRule, type Rule } from '../../define-rule.js';

export const duplicateColumn: Rule = defineRule({
  code: 'DUPLICATE_COLUMN',
  severity: 'error',
  category: 'broken',
  target: 'statement',
  on: ['data'],
  check({ change, step }) {
    const repeated =
      change.verb === 'merge' ? undefined : change.columns?.find((name, index, all) => all.indexOf(name) !== index);
    if (repeated === undefined) return undefined;
    // Different elements or fields of one column may each be assigned.
    const text = step.text().toLowerCase();
    const isPartial = ['[', '.', '"[', '".'].some((mark) => text.includes(repeated.toLowerCase() + mark));
    return (
      !isPartial && {
        severity: step.conditional || step.guarded ? 'warning' : 'error',
        variant: repeated,
        message: `${repeated} is given a value twice, which PostgreSQL refuses.`,
        fix: '-- Remove one of the two.',
      }
    );
  },
});
