import { z } from 'zod';

export const rlsPlanSchema = z.object({});
export type RlsPlanData = z.infer<typeof rlsPlanSchema>;
