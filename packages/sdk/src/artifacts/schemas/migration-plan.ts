import * as z from 'zod';

export const changeClassSchema = z.enum([
  'additive_safe',
  'additive_with_default',
  'type_change_narrowing',
  'drop',
  'policy_change',
  'constraint_change',
]);
export type ChangeClass = z.infer<typeof changeClassSchema>;

export const riskLevelSchema = z.int().min(0).max(5);

export const plannedChangeSchema = z.object({
  class: changeClassSchema,
  /** The kind of operation, such as `addColumn`. */
  kind: z.string(),
  objectId: z.string(),
  /** With secrets redacted. */
  sql: z.string(),
  /** For a definition that is replaced: the same statement for the old one. */
  before: z.string().optional(),
  risk: riskLevelSchema,
  reasons: z.array(z.object({ code: z.string(), message: z.string() })),
  note: z.string().optional(),
  /** What its reversal cannot bring back. */
  irreversible: z.string().optional(),
});
export type PlannedChange = z.infer<typeof plannedChangeSchema>;

export const renameHintSchema = z.object({
  kind: z.enum(['case-only', 'suspected-rename']),
  from: z.string(),
  to: z.string(),
  approved: z.boolean(),
  notes: z.string().optional(),
  subject: z.enum(['table', 'column', 'label']),
  /** The value of `--rename` that approves it. */
  flag: z.string(),
});
export type RenameHint = z.infer<typeof renameHintSchema>;

export const reviewHintSchema = z.object({
  kind: z.enum(['rename', 'out-of-scope', 'line-endings', 'unsupported', 'stand-in', 'not-schema']),
  objectId: z.string(),
  message: z.string(),
});
export type ReviewHint = z.infer<typeof reviewHintSchema>;

export const migrationPlanSchema = z.object({
  /** In the order that they run. */
  changes: z.array(plannedChangeSchema),
  /** Of the database's schema when the plan was made. */
  snapshotHash: z.string(),
  target: z.string(),
  desired: z.enum(['declared', 'migrations']),
  maxRisk: riskLevelSchema,
  renameHints: z.array(renameHintSchema),
  reviewHints: z.array(reviewHintSchema),
});
export type MigrationPlanData = z.infer<typeof migrationPlanSchema>;
