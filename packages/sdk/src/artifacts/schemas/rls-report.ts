import * as z from 'zod';
import { findingSchema } from '../../findings.js';

export const rlsReportSchema = z.object({
  /** For each table that an API role holds a privilege on. */
  coverage: z.array(
    z.object({
      objectId: z.string(),
      rlsEnabled: z.boolean(),
      policyCount: z.number(),
      /** Commands that are granted and that no permissive policy covers. */
      gaps: z.array(z.string()),
    }),
  ),
  /** The ids of the definer functions that API roles can call, and that policies do not bind. */
  definerFunctions: z.array(z.string()),
  findings: z.array(findingSchema),
});
export type RlsReportData = z.infer<typeof rlsReportSchema>;
