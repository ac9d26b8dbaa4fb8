import { splitStatements } from '@sbtools/sql/text';
import { defineRule, type Rule } from '../../define-rule.js';

export const fileSkipped: Rule = defineRule({
  code: 'FILE_SKIPPED',
  severity: 'error',
  category: 'hygiene',
  target: 'history',
  check: ({ layout, skipped }) =>
    skipped
      .filter((file) => splitStatements(file.sql).length > 0)
      .map(({ path, filename, reason }) => ({
        at: { file: path },
        message: `The ${layout} runner skips ${filename}, because ${reason}. Its SQL never runs, and was not judged.`,
        fix: '-- Rename it, or move it out of the migrations folder.',
      })),
});
