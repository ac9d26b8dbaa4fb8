import * as z from 'zod';
import { applyProblemSchema, fleetGroupSchema, fleetTargetSchema } from './apply-log.js';

export const migrationStatusSchema = z.object({
  target: z.string(),
  migrations: z.array(
    z.object({
      id: z.string(),
      path: z.string().optional(),
      /** `partial` has committed some of its steps, and `failed` none. `unknown` is for want of a database. */
      state: z.enum(['applied', 'pending', 'modified', 'missing', 'failed', 'partial', 'unknown']),
      outOfOrder: z.boolean().optional(),
      appliedAt: z.string().optional(),
      appliedBy: z.enum(['sbt', 'supabase', 'runner', 'repair']).optional(),
      /** The project's runner, if that applied it. */
      runner: z.string().optional(),
      error: z.string().optional(),
    }),
  ),
  /** `pending` counts the failed and the partial too. */
  summary: z.object({ applied: z.number(), pending: z.number(), modified: z.number(), missing: z.number() }),
  problems: z.array(applyProblemSchema),
  /** For a fleet. Each of `migrations` then has the worst state that it has on any target. */
  targets: z.array(fleetTargetSchema).optional(),
  groups: z.array(fleetGroupSchema).optional(),
  /** The data that migrations destroyed and sbt still keeps, newest first. */
  kept: z.array(z.object({ name: z.string(), rowCount: z.number(), bytes: z.number(), keptAt: z.string() })).optional(),
});
export type MigrationStatus = z.infer<typeof migrationStatusSchema>;

export const schemaChangeSchema = z.object({
  kind: z.string(),
  objectId: z.string(),
  sql: z.string(),
  /** For a definition that was replaced: the same statement for the old one. */
  before: z.string().optional(),
});
export type SchemaChange = z.infer<typeof schemaChangeSchema>;

export const migrationAnalysisSchema = migrationStatusSchema.extend({
  mode: z.enum(['database', 'disk-only']),
  target: z.string().optional(),
  /** What could not be looked at, and why. */
  limitation: z.string().optional(),
  summary: migrationStatusSchema.shape.summary.extend({ drift: z.number() }),
  drift: z
    .object({
      /** The newest applied migration. */
      since: z.string(),
      /** What the database was held against. */
      basis: z.enum(['snapshot', 'replay']),
      /** What has been done to the database beyond its migrations. */
      changes: z.array(schemaChangeSchema),
    })
    .optional(),
});
export type MigrationAnalysisData = z.infer<typeof migrationAnalysisSchema>;
