import type { SourceLocation } from '@sbtools/schema';
import { type Finding, type Remedy, type RuleInfo, redactSecrets } from '@sbtools/sdk';

type Edit = Extract<Remedy, { kind: 'edit' }>;

/** An edit replaces the statement being checked, unless it names another range of the file. */
export type ReportedRemedy =
  Exclude<Remedy, Edit> | (Omit<Edit, 'start' | 'end'> & Partial<Pick<Edit, 'start' | 'end'>>);

/** What a rule says about one fault. The rest of the finding comes from the rule and from what it was shown. */
export interface BaseReport extends Partial<Pick<RuleInfo, 'severity' | 'category'>> {
  /** The harm. */
  message: string;
  /** The remedy for a person to read, as SQL where there is one. */
  fix?: string;
  /** The remedy for `sbt fix` to apply. */
  remedy?: ReportedRemedy;
  /** For an exposure: what the caller does, in order. */
  steps?: string[];
  /** Sorts findings of one severity and category, highest first. */
  harm?: number;
  objectId?: string;
  /** Tells apart findings with one code and object. It must not change when lines move. */
  variant?: string;
  /** The earlier migration that must be in the same deploy for this to hold. */
  pendingWith?: string;
  /** Where it is, if not at the statement, file or object being checked. */
  at?: Partial<SourceLocation> & { endLine?: number };
}

export function findingOf(
  { code, severity, category }: RuleInfo,
  report: BaseReport,
  subject: Finding['subject'] = 'statement',
): Finding {
  const { message, fix, objectId, variant, at } = report;
  return {
    code,
    severity: report.severity ?? severity,
    category: report.category ?? category,
    message: redactSecrets(message),
    fix: fix && redactSecrets(fix),
    remedy: report.remedy && applicable(report.remedy),
    steps: report.steps?.map(redactSecrets),
    harm: report.harm,
    objectId,
    variant,
    pendingWith: report.pendingWith,
    subject,
    ...at,
  };
}

/** An edit with no place, or SQL that quotes a secret, cannot be stored and applied. It is left to a person. */
function applicable(remedy: ReportedRemedy): Remedy {
  if (remedy.kind === 'advice') return remedy;
  const advice: Remedy = { kind: 'advice', title: remedy.title, safety: remedy.safety };
  if (remedy.steps.some(({ sql }) => redactSecrets(sql) !== sql)) return advice;
  if (remedy.kind === 'migration') return remedy;
  const { start, end } = remedy;
  return start === undefined || end === undefined ? advice : { ...remedy, start, end };
}
