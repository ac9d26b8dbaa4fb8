import { defineRule, type Rule } from '../../define-rule.js';

const COMMON_MISTAKES: readonly [RegExp, string][] = [
  [/policy\s+if\s+not\s+exists/i, '-- CREATE POLICY has no IF NOT EXISTS. Write DROP POLICY IF EXISTS before it.'],
  [
    /add\s+constraint\s+if\s+not\s+exists/i,
    '-- ADD CONSTRAINT has no IF NOT EXISTS. Write DROP CONSTRAINT IF EXISTS before it.',
  ],
  [/trigger\s+if\s+not\s+exists/i, '-- CREATE TRIGGER has no IF NOT EXISTS. Write CREATE OR REPLACE TRIGGER.'],
  [
    /[\u00a0\u2009\u200b\u202f]/,
    '-- It holds a non-breaking or invisible space, which PostgreSQL takes for a letter. Type it again.',
  ],
  [/[\u2018\u2019\u201c\u201d]/, '-- It holds curly quotes, which PostgreSQL takes for letters. Use straight ones.'],
];

export const syntaxError: Rule = defineRule({
  code: 'SYNTAX_ERROR',
  severity: 'error',
  category: 'broken',
  target: 'statement',
  on: ['syntaxError'],
  // A template gets one finding of its own.
  check: ({ change, step, facts }) =>
    !facts.isTemplate && {
      message: `This cannot be read as SQL: ${change.message}. Nothing in the statement was checked.`,
      at: {
        line: change.line,
        column: change.column,
        endLine: Math.max(change.line, Math.min(step.location.endLine, change.line + 1)),
      },
      variant: change.message,
      fix: COMMON_MISTAKES.find(([pattern]) => pattern.test(step.text()))?.[1],
    },
});
