import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const duplicateVersion: Rule = defineRule({
  code: 'DUPLICATE_VERSION',
  target: 'history',
  // Not certain: a history can be applied by psql or the dashboard, which keep no versions.
  severity: 'warning',
  category: 'broken',
  check({ runner, migrations }) {
    // Where the whole name is recorded, only the order is in doubt.
    if (runner.identity !== 'version') return undefined;
    const first = new Map<string, string>();
    return migrations.flatMap(({ version, filename, path }): Report[] => {
      const other = first.get(version);
      if (other === undefined || version === '') {
        first.set(version, filename);
        return [];
      }
      return [
        {
          at: { file: path },
          message: `${other} has the same version, ${version}. A runner records each version once, so it fails on one of them or skips it.`,
          fix: '-- Give the file that has not been applied a new version.',
        },
      ];
    });
  },
});
