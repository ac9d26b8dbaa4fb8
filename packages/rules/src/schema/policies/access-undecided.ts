import { listed } from '@sbtools/sdk/wording';
import { defineRule, type Rule } from '../../define-rule.js';
import { objectNamed } from '../exposure-report.js';
import { advice } from '../remedies.js';
import type { Report } from '../rule.js';

export const accessUndecided: Rule = defineRule({
  code: 'ACCESS_UNDECIDED',
  severity: 'warning',
  category: 'hardening',
  target: 'schema',
  check: (audit) =>
    audit.exposures.undecided.flatMap(({ objectId, reasons }): Report[] => {
      const object = objectNamed(objectId, audit);
      if (!object) return [];
      return [
        {
          object,
          message: `sbt cannot tell whether ${objectId} keeps strangers out. That depends on ${listed(reasons.slice(0, 3))}.`,
          ...advice('Try it with sbt check --prove, or review it by hand and waive this finding'),
        },
      ];
    }),
});
