import * as z from 'zod';

/** An entity is a table. */
export const syncObjectTypeSchema = z.enum(['entity', 'policy', 'function', 'view', 'trigger']);
export type SyncObjectType = z.infer<typeof syncObjectTypeSchema>;

const entry = { objectId: z.string(), objectType: syncObjectTypeSchema, confidence: z.number().min(0).max(1) };

const countsSchema = z.object({
  matchedCount: z.number(),
  /** Those of the matched that differ. */
  driftedCount: z.number(),
  unmatchedDbCount: z.number(),
  unmatchedIntentCount: z.number(),
});
export type SyncCounts = z.infer<typeof countsSchema>;

export const syncReportSchema = z.object({
  syncedAt: z.string(),
  /** In both the database and the migrations. `driftDetails` says in words how the two differ. */
  matched: z.array(z.object({ ...entry, driftDetails: z.string().optional() })),
  /** Only in the database. */
  unmatchedDb: z.array(z.object({ ...entry, reason: z.literal('no_sql_source') })),
  /** Only in the migrations. */
  unmatchedIntent: z.array(z.object(entry)),
  /** The counts at the top are of tables, and the average is over the matched ones. */
  summary: countsSchema.extend({ averageConfidence: z.number(), byType: z.record(syncObjectTypeSchema, countsSchema) }),
});
export type SyncReportData = z.infer<typeof syncReportSchema>;
