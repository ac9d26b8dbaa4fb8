import { callersOf, whoAmong, whoIs } from '@sbtools/access';
import { defineRule, type Rule } from '../../define-rule.js';
import { deedsOf, firstStepsOf } from '../exposure-report.js';
import { distinct, escalationReport } from './escalation-report.js';

export const policySelfEscalation: Rule = defineRule({
  code: 'POLICY_SELF_ESCALATION',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    distinct(audit.exposures.escalations).map((escalation) => {
      const callers = callersOf(audit, [escalation]);
      return {
        ...escalationReport(escalation, whoAmong(callers), audit),
        message: `${whoIs(callers)} can ${firstStepsOf(escalation)}. That lets them ${deedsOf(escalation.harms)}, though the rows are not theirs.`,
      };
    }),
});
