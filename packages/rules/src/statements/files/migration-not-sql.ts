import { plural } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';

export const migrationNotSql: Rule = defineRule({
  code: 'MIGRATION_NOT_SQL',
  severity: 'warning',
  category: 'hygiene',
  target: 'history',
  check({ programs, migrations }) {
    // At the newest, so that one added on a branch is a new finding.
    const newest = programs.at(-1);
    const named =
      programs.length > 1 ? `and ${plural(programs.length - 1, 'other migration')} are programs` : 'is a program';
    return (
      newest && {
        at: { file: newest.path },
        // With nothing else to check, a pass would mean nothing.
        severity: migrations.length === 0 ? 'error' : 'warning',
        variant: newest.id,
        message: `${newest.filename} ${named}, which sbt cannot read. What a program locks, opens or destroys is not checked.`,
        fix: '-- Review them by hand, and compare with a database: sbt check --live.',
      }
    );
  },
});
