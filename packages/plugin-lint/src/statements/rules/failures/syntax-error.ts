import { type ChangeRule, changeRule } from '../../rule.js';

export const syntaxError: ChangeRule = changeRule({
  code: 'SYNTAX_ERROR',
  severity: 'error',
  category: 'broken',
  on: ['syntaxError'],
  check: ({ change, step }) => ({
    message: `This cannot be read as SQL: ${change.message}. Nothing in the statement was judged.`,
    at: {
      line: change.line,
      column: change.column,
      endLine: Math.max(change.line, Math.min(step.location.endLine, change.line + 1)),
    },
    variant: change.message,
    fix: /policy\s+if\s+not\s+exists/i.test(step.text())
      ? '-- CREATE POLICY has no IF NOT EXISTS. Write DROP POLICY IF EXISTS before it.'
      : undefined,
  }),
});
