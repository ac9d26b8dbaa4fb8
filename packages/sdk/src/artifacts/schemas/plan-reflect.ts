import { z } from 'zod';

export const planReflectSchema = z.object({});
export type PlanReflectData = z.infer<typeof planReflectSchema>;
