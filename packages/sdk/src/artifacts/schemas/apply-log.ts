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

/** One schema or database of a fleet. */
export const fleetTargetSchema = z.object({
  name: z.string(),
  /** `failed` also stands for a target that is refused, or cannot be reached. */
  status: z.enum(['applied', 'current', 'failed', 'pending']),
  error: applyProblemSchema.optional(),
  /** From apply: how many migrations it got, and whether another runner held it. */
  applied: z.number().optional(),
  taken: z.boolean().optional(),
  /** From plan and status. */
  pending: z.number().optional(),
  maxRisk: z.number().optional(),
  /** From status: its newest migration, and the objects that differ from its record or from its peers. */
  version: z.string().optional(),
  drift: z.array(z.string()).optional(),
});
export type FleetTargetState = z.infer<typeof fleetTargetSchema>;

/** The targets that have the same version, state and drift. */
export const fleetGroupSchema = fleetTargetSchema
  .pick({ status: true, version: true, pending: true })
  .extend({ drift: z.array(z.string()), targets: z.array(z.string()) });
export type FleetGroup = z.infer<typeof fleetGroupSchema>;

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
  /** For a fleet. */
  targets: z.array(fleetTargetSchema).optional(),
  /** Why the fleet's other targets were not begun. */
  stopped: z.enum(['canary', 'failures']).optional(),
  /** How many distinct starting schemas were tried on a shadow. */
  verifications: z.number().optional(),
});
export type ApplyLogData = z.infer<typeof applyLogSchema>;
