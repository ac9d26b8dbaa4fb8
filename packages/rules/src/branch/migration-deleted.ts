import { defineRule, type Rule } from '../define-rule.js';
import { counterpartIn } from './rule.js';

export const migrationDeleted: Rule = defineRule({
  code: 'MIGRATION_DELETED',
  severity: 'error',
  category: 'compatibility',
  target: 'branch',
  check({ current, shipped, ref }) {
    const nowOf = counterpartIn(current);
    return shipped.files
      .filter((before) => !nowOf(before))
      .map((before) => ({
        message: `${before.filename} is in ${ref} and is gone here. A database that has applied it no longer matches the history.`,
        fix: 'Restore the file, and undo its effect in a new migration.',
        at: { file: before.path },
      }));
  },
});
