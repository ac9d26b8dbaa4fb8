import * as z from 'zod';
import { findingSchema } from '../../findings.js';

export const suppressedFindingSchema = findingSchema.extend({
  suppressedBy: z.enum(['waiver', 'config', 'baseline', 'scope', 'since']),
  reason: z.string(),
});
export type SuppressedFinding = z.infer<typeof suppressedFindingSchema>;

export const releaseGateSchema = z.object({
  status: z.enum(['pass', 'fail']),
  /** Worst first. */
  findings: z.array(findingSchema),
  suppressed: z.array(suppressedFindingSchema),
  summary: z.object({
    errors: z.number(),
    warnings: z.number(),
    infos: z.number(),
    suppressed: z.number(),
    failOn: z.enum(['error', 'warning']),
    profile: z.string(),
    apiRoles: z.array(z.string()),
    migrationsDir: z.string(),
    files: z.number(),
    statements: z.number(),
    opaqueBlocks: z.number(),
    /** The commit that was checked instead of the working tree. */
    commit: z.string().optional(),
    since: z.object({ ref: z.string(), commit: z.string() }).optional(),
    /** Set when only named files were checked, with the number of migrations in the history behind them. */
    lone: z.object({ history: z.number() }).optional(),
    /** The live snapshot that was checked beside the files. */
    live: z.object({ target: z.string(), capturedAt: z.string() }).optional(),
    /** With `--prove`: what the search found and tried, in words. */
    proof: z.string().optional(),
  }),
});
export type ReleaseGateData = z.infer<typeof releaseGateSchema>;
