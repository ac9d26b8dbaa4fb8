import { z } from 'zod';

export const migrationAnalysisSchema = z.object({});
export type MigrationAnalysisData = z.infer<typeof migrationAnalysisSchema>;
