import { runsAfter } from '@sbtools/runners';
import { defineRule, type Rule } from '../define-rule.js';
import { counterpartIn } from './rule.js';

export const migrationBackdated: Rule = defineRule({
  code: 'MIGRATION_BACKDATED',
  severity: 'error',
  category: 'compatibility',
  target: 'branch',
  check({ current, shipped, latest, ref }) {
    const versioned = latest.files.filter((file) => file.version !== '');
    const newest = versioned.toSorted((left, right) => (left.when ?? 0) - (right.when ?? 0)).at(-1);
    if (!newest) return [];
    const wasShipped = counterpartIn(shipped);
    const merged = new Set(latest.files.map((file) => file.filename));
    return current.files
      .filter((file) => file.version !== '' && !wasShipped(file) && !merged.has(file.filename))
      .filter((file) => file.kind !== 'baseline' && !runsAfter(current.runner, file, newest))
      .map((file) => ({
        ...(file.when === undefined
          ? {
              message: `${file.filename} is new, but does not sort after ${newest.filename} in ${ref}. Runners stop at such a file or skip it.`,
              fix: `Give it a version after ${newest.version}.`,
            }
          : {
              message: `${file.filename} is new, but its "when" in the journal is not after that of ${newest.filename} in ${ref}. Drizzle skips it and reports success.`,
              fix: `Give its entry a "when" after ${newest.when}.`,
            }),
        at: { file: file.path },
      }));
  },
});
