import { z } from 'zod';
import { findingSchema } from '../../findings.js';

export const rlsReportSchema = z.object({ findings: z.array(findingSchema) });
export type RlsReportData = z.infer<typeof rlsReportSchema>;
