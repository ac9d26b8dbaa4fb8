import { defineRule, type Rule } from '../../define-rule.js';

export const domainWithConstraint: Rule = defineRule({
  code: 'DOMAIN_WITH_CONSTRAINT',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  target: 'statement',
  on: ['createType'],
  check: ({ change, catalog }) =>
    change.form === 'domain' &&
    (change.constraints.length > 0 || change.base.notNull === true) && {
      objectId: catalog.idFor(change.type),
      message: 'Adding a column of this domain will rewrite its table. Put the check on the tables.',
    },
});
