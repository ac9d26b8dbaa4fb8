import { z } from 'zod';

export const applyLogSchema = z.object({});
export type ApplyLogData = z.infer<typeof applyLogSchema>;
