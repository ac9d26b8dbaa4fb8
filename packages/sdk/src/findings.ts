import * as z from 'zod';

export const severitySchema = z.enum(['error', 'warning', 'info']);
export type Severity = z.infer<typeof severitySchema>;

/** Worst first. */
export const categorySchema = z.enum([
  'exposure',
  'data-loss',
  'broken',
  'locking',
  'coverage',
  'hardening',
  'compatibility',
  'performance',
  'hygiene',
]);
export type Category = z.infer<typeof categorySchema>;

export const findingSchema = z.object({
  code: z.string(),
  severity: severitySchema,
  category: categorySchema,
  /** The harm. */
  message: z.string(),
  /** The remedy, as SQL where there is one. */
  fix: z.string().optional(),
  objectId: z.string().optional(),
  /**
   * Tells apart findings with one code and object, so that accepting one does not accept the next: the roles and
   * commands concerned, or a statement's file. It must not change when lines move.
   */
  variant: z.string().optional(),
  /** What is judged: one statement, or an object as the history leaves it. */
  subject: z.enum(['statement', 'schema']).optional(),
  /** Seen in the last live snapshot, not in the files. */
  live: z.boolean().optional(),
  file: z.string().optional(),
  line: z.number().optional(),
  column: z.number().optional(),
  endLine: z.number().optional(),
});
export type Finding = z.infer<typeof findingSchema>;

const [SEVERITIES, CATEGORIES] = [severitySchema.options, categorySchema.options];

export const severityRank = (severity: Severity): number => SEVERITIES.indexOf(severity);

const text = (first = '', second = ''): number => (first === second ? 0 : first < second ? -1 : 1);

/** Worst first, then in reading order. */
export function compareFindings(left: Finding, right: Finding): number {
  return (
    severityRank(left.severity) - severityRank(right.severity) ||
    CATEGORIES.indexOf(left.category) - CATEGORIES.indexOf(right.category) ||
    text(left.code, right.code) ||
    text(left.file, right.file) ||
    (left.line ?? 0) - (right.line ?? 0) ||
    text(left.objectId, right.objectId) ||
    text(left.message, right.message)
  );
}
