import { defineRule, type Rule } from '../../define-rule.js';
import { deedsOf, firstStepsOf } from '../exposure-report.js';
import { distinct, escalationReport } from './escalation-report.js';

export const memberSelfPromotion: Rule = defineRule({
  code: 'MEMBER_SELF_PROMOTION',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    distinct(audit.exposures.promotions).map((promotion) => ({
      ...escalationReport(promotion, 'member', audit),
      message:
        promotion.steps.length > 1
          ? `A tenant's lowest member can ${firstStepsOf(promotion)}. That lets them ${deedsOf(promotion.harms)}, which their own role does not allow.`
          : `A tenant's lowest member can remove any other, its owner included: they can ${promotion.steps.join()}.`,
    })),
});
