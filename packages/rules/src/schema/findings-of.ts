import type { Audit } from '@sbtools/access';
import type { Finding } from '@sbtools/sdk';
import { compareFindings } from '@sbtools/sdk/finding-order';
import { redactSecrets } from '@sbtools/sdk/secrets';
import type { Report, SchemaRule } from './rule.js';

export const findingsOf = (rules: readonly SchemaRule[], audit: Audit): Finding[] =>
  rules.flatMap((rule) => rule.check(audit).map((report) => findingOf(rule, report))).sort(compareFindings);

function findingOf(
  rule: SchemaRule,
  { object, message, fix, variant, at, severity = rule.severity, category = rule.category }: Report,
): Finding {
  const isInDoubt = object.uncertain === true && severity !== 'info';
  return {
    code: rule.code,
    severity: isInDoubt ? 'warning' : severity,
    category,
    message: redactSecrets(isInDoubt ? `${message} SQL that could not be followed may have changed this.` : message),
    fix: fix && redactSecrets(fix),
    objectId: object.id,
    variant,
    subject: 'schema',
    ...(at ?? object.definedAt ?? object.origin ?? object.changedAt),
  };
}
