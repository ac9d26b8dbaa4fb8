import { defineRule, type Rule } from '../../define-rule.js';

export const concurrentIndexOn14: Rule = defineRule({
  code: 'CONCURRENT_INDEX_ON_14',
  severity: 'info',
  category: 'compatibility',
  target: 'statement',
  on: ['createIndex', 'reindex'],
  check: ({ change, settings }) =>
    change.concurrently === true &&
    settings.postgresVersion === 14 && {
      message: 'On PostgreSQL 14.0 to 14.3, a concurrent build can silently leave rows out of the index.',
      fix: '-- Check that the server is 14.4 or later:\nshow server_version;',
    },
});
