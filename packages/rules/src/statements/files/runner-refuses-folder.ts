import { defineRule, type Rule } from '../../define-rule.js';
import { reportOf } from './runner-misreads-file.js';

export const runnerRefusesFolder: Rule = defineRule({
  code: 'RUNNER_REFUSES_FOLDER',
  severity: 'error',
  category: 'broken',
  target: 'history',
  check: ({ folderProblems }) => folderProblems().map(reportOf),
});
