import * as z from 'zod';
import { CATEGORIES, SEVERITIES } from './finding-order.js';
import { remedySchema } from './remedy.js';

export const severitySchema = z.enum(SEVERITIES);
export type Severity = z.infer<typeof severitySchema>;

export const categorySchema = z.enum(CATEGORIES);
export type Category = z.infer<typeof categorySchema>;

export const findingSchema = z.object({
  code: z.string(),
  severity: severitySchema,
  category: categorySchema,
  /** The harm. */
  message: z.string(),
  /** The remedy, as SQL where there is one. */
  fix: z.string().optional(),
  remedy: remedySchema.optional(),
  /** For an exposure: what the caller does, in order. */
  steps: z.array(z.string()).optional(),
  /** For an exposure: how bad it is, from who can do it, to what data, and whether they write. Higher is worse. */
  harm: z.number().optional(),
  objectId: z.string().optional(),
  /**
   * Tells apart findings with one code and object, so that accepting one does not accept the next: the roles and
   * commands concerned, or a statement's file. It must not change when lines move.
   */
  variant: z.string().optional(),
  /** It holds only if this earlier migration is deployed in the same run, and so in the same transaction. */
  pendingWith: z.string().optional(),
  /** What is checked: one statement, or an object as the history leaves it. */
  subject: z.enum(['statement', 'schema']).optional(),
  /** Seen in the last live snapshot, not in the files. */
  live: z.boolean().optional(),
  file: z.string().optional(),
  line: z.number().optional(),
  column: z.number().optional(),
  endLine: z.number().optional(),
});
export type Finding = z.infer<typeof findingSchema>;

/** What every rule declares. */
export interface RuleInfo {
  code: string;
  severity: Severity;
  category: Category;
  /** Markdown for `sbt explain`, whose first paragraph is the summary. A built-in rule's is its page in docs/rules. */
  docs?: string;
  /** It is off unless config names this preset. */
  preset?: 'style';
}
