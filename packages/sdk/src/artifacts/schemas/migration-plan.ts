import { z } from 'zod';

export const migrationPlanSchema = z.object({ snapshotHash: z.string() });
export type MigrationPlanData = z.infer<typeof migrationPlanSchema>;
