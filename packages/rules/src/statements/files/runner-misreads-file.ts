import type { RunnerProblem } from '@sbtools/runners';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const reportOf = ({ message, fix, path, line, isUncertain }: RunnerProblem): Report => ({
  at: { ...(path && { file: path }), line },
  severity: isUncertain ? 'warning' : 'error',
  variant: message.replace(/line \d+/, 'line'),
  message,
  fix,
});

export const runnerMisreadsFile: Rule = defineRule({
  code: 'RUNNER_MISREADS_FILE',
  severity: 'error',
  category: 'broken',
  target: 'file',
  check: ({ file, facts }) => facts.isText && file.migration.problems().map(reportOf),
});
