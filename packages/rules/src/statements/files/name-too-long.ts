import { MAX_NAME_BYTES } from '@sbtools/sql/text';
import type { FileRule } from '../rule.js';

export const nameTooLong: FileRule = {
  code: 'NAME_TOO_LONG',
  severity: 'warning',
  category: 'hygiene',
  checkFile: ({ file }) =>
    file.longNames.map(({ name, line, column }) => ({
      at: { line, column, endLine: line },
      variant: name,
      message: `PostgreSQL cuts this name to ${MAX_NAME_BYTES} bytes without an error, so it can collide with another: ${name}`,
      fix: '-- Shorten it.',
    })),
};
