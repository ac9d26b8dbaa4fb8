import { compareMigrationVersions } from '@sbtools/runners';
import { defineRule, type Rule } from '../define-rule.js';
import { counterpartIn } from './rule.js';

export const migrationBackdated: Rule = defineRule({
  code: 'MIGRATION_BACKDATED',
  severity: 'error',
  category: 'compatibility',
  target: 'branch',
  check({ current, shipped, latest, ref }) {
    const newest = latest.files.findLast((file) => file.version !== '');
    if (!newest) return [];
    const wasShipped = counterpartIn(shipped);
    const merged = new Set(latest.files.map((file) => file.filename));
    return current.files
      .filter((file) => file.version !== '' && !wasShipped(file) && !merged.has(file.filename))
      .filter((file) => compareMigrationVersions(current.layout, file.version, newest.version) <= 0)
      .map((file) => ({
        message: `${file.filename} is new, but does not sort after ${newest.filename} in ${ref}. Runners stop at such a file or skip it.`,
        fix: `Give it a version after ${newest.version}.`,
        at: { file: file.path },
      }));
  },
});
