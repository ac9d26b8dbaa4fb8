import * as z from 'zod';

/** A reason not to apply, or a failure, and what resolves it. */
export const applyProblemSchema = z.object({
  code: z.string(),
  message: z.string(),
  hint: z.string(),
  file: z.string().optional(),
  line: z.number().optional(),
});

export const applyLogSchema = z.object({
  success: z.boolean(),
  appliedAt: z.string(),
  /** One line for each migration. */
  output: z.string(),
  target: z.string(),
  applied: z.array(
    z.object({
      id: z.string(),
      path: z.string(),
      steps: z.number(),
      elapsedMs: z.number(),
      /** The names under which destroyed data was kept. */
      artifacts: z.array(z.string()),
    }),
  ),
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
  /** No gate has judged these files. */
  gateWarning: z.string().optional(),
  /** The database's schema changed after `studio-migration-plan` ran. */
  snapshotStale: z.boolean().optional(),
});
export type ApplyLogData = z.infer<typeof applyLogSchema>;
