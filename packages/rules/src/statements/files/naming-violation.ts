import { defineRule, type Rule } from '../../define-rule.js';

export const namingViolation: Rule = defineRule({
  code: 'NAMING_VIOLATION',
  severity: 'info',
  category: 'hygiene',
  target: 'history',
  check: ({ runner, migrations, skipped }) =>
    [...migrations, ...skipped.filter(({ filename }) => !filename.includes('/'))]
      .filter(({ version, repeatable }) =>
        runner.wantsTimestamps ? !/^\d{8}/.test(version) : version === '' && !repeatable,
      )
      .map(({ path, filename }) => ({
        at: { file: path },
        message: `${filename} does not begin with a timestamp, so its place in the order is easy to get wrong.`,
        fix: '-- Name new files like 20300131120000_add_orders.sql.',
      })),
});
