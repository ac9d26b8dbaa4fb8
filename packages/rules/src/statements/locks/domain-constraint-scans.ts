import { defineRule, type Rule } from '../../define-rule.js';

export const domainConstraintScans: Rule = defineRule({
  code: 'DOMAIN_CONSTRAINT_SCANS',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['domainConstraint'],
  check({ change, step }, { table }) {
    const canWait = change.kind === 'alterDomain' && change.action === 'addConstraint';
    return {
      message: `Writes to ${table.id}, and to every other table that uses this domain, wait while their rows are tested.`,
      fix: canWait
        ? `${step.text()} not valid;`
        : '-- Put a NOT VALID check on each table instead, and validate those.',
    };
  },
});
