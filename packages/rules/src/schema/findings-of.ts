import type { Audit } from '@sbtools/access';
import { compareFindings, type Finding } from '@sbtools/sdk';
import { findingOf } from '../report.js';
import type { Report, SchemaRule } from './rule.js';

export const findingsOf = (rules: readonly SchemaRule[], audit: Audit): Finding[] =>
  rules.flatMap((rule) => rule.check(audit).map((report) => schemaFinding(rule, report))).sort(compareFindings);

function schemaFinding(rule: SchemaRule, { object, ...report }: Report): Finding {
  const { message, severity = rule.severity, at = object.definedAt ?? object.origin ?? object.changedAt } = report;
  const isInDoubt = object.uncertain === true && severity !== 'info';
  return findingOf(
    rule,
    {
      ...report,
      severity: isInDoubt ? 'warning' : severity,
      message: isInDoubt ? `${message} SQL that could not be followed may have changed this.` : message,
      objectId: object.id,
      at,
    },
    'schema',
  );
}
