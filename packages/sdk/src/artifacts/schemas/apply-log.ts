import * as z from 'zod';

/** A reason not to apply, or a failure, and what resolves it. */
export const applyProblemSchema = z.object({
  code: z.string(),
  message: z.string(),
  hint: z.string(),
  file: z.string().optional(),
  line: z.number().optional(),
});

const appliedFileSchema = z.object({
  id: z.string(),
  path: z.string(),
  steps: z.number(),
  elapsedMs: z.number(),
  /** The names under which destroyed data was kept. */
  artifacts: z.array(z.string()),
  /** The server's notices and warnings. */
  notices: z.array(z.object({ line: z.number(), text: z.string() })).optional(),
});

/** The release gate's verdict, as plan and apply see it. */
export const gateOutcomeSchema = z.object({
  status: z.enum(['pass', 'fail']),
  /** Whether failing refuses the apply. */
  enforced: z.boolean(),
  errors: z.number(),
  /** The errors that are in pending files. */
  pending: z.array(applyProblemSchema),
});
export type GateOutcome = z.infer<typeof gateOutcomeSchema>;

export const applyLogSchema = z.object({
  success: z.boolean(),
  appliedAt: z.string(),
  /** One line for each migration. */
  output: z.string(),
  target: z.string(),
  applied: z.array(appliedFileSchema),
  failure: applyProblemSchema
    .extend({
      migrationId: z.string(),
      stepIndex: z.number(),
      column: z.number().optional(),
      sql: z.string(),
      sqlState: z.string().optional(),
    })
    .optional(),
  warnings: z.array(z.string()),
  /** The gate is not enforced. It says what the gate found all the same. */
  gateWarning: z.string().optional(),
  gate: gateOutcomeSchema.optional(),
  /** The database's schema changed after `studio-migration-plan` ran. */
  snapshotStale: z.boolean().optional(),
});
export type ApplyLogData = z.infer<typeof applyLogSchema>;
