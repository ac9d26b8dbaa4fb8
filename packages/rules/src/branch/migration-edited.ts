import { isSameSql } from '@sbtools/sql/text';
import { defineRule, type Rule } from '../define-rule.js';
import { counterpartIn } from './rule.js';

export const migrationEdited: Rule = defineRule({
  code: 'MIGRATION_EDITED',
  severity: 'error',
  category: 'compatibility',
  target: 'branch',
  check({ current, shipped, ref }) {
    const nowOf = counterpartIn(current);
    return shipped.files.flatMap((before) => {
      const now = nowOf(before);
      if (!now || now.hash === before.hash || isSameSql(now.sql, before.sql)) return [];
      return {
        message: `${now.filename} was changed after it reached ${ref}. A database that has applied it will never get the change.`,
        fix: 'Restore the file, and make the change in a new migration.',
        at: { file: now.path },
      };
    });
  },
});
