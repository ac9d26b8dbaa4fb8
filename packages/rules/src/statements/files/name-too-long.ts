import { MAX_NAME_BYTES } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';

export const nameTooLong: Rule = defineRule({
  code: 'NAME_TOO_LONG',
  severity: 'warning',
  category: 'hygiene',
  target: 'file',
  check: ({ file }) =>
    file.longNames.map(({ name, line, column }) => ({
      at: { line, column, endLine: line },
      variant: name,
      message: `PostgreSQL cuts this name to ${MAX_NAME_BYTES} bytes without an error, so it can collide with another: ${name}`,
      fix: '-- Shorten it.',
    })),
});
