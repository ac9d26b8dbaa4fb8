import type { Migration, Runner } from '@sbtools/runners';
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
      const harm = now && harmOf(before, now, current.runner);
      if (!now || !harm) return [];
      return {
        message: `${now.filename} was changed after it reached ${ref}. ${harm}`,
        fix: 'Restore the file, and make the change in a new migration.',
        at: { file: now.path },
      };
    });
  },
});

function harmOf(before: Migration, now: Migration, { title, historyTable }: Runner): string | undefined {
  if ((now.when ?? 0) > (before.when ?? Infinity))
    return 'Its "when" in the journal is later now, so Drizzle may run it a second time.';
  if (now.hash === before.hash) return undefined;
  if (!isSameSql(now.sql, before.sql)) return 'A database that has applied it will never get the change.';
  const [was, is] = [before, now].map((migration) => historyTable?.enforcedChecksum?.(migration));
  return was === is ? undefined : `${title} takes a checksum of comments and spacing too, and stops when it differs.`;
}
