import { z } from 'zod';

export const syncReportSchema = z.object({});
export type SyncReportData = z.infer<typeof syncReportSchema>;
