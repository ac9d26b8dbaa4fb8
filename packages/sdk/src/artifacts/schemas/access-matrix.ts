import { z } from 'zod';

export const accessMatrixSchema = z.object({});
export type AccessMatrixData = z.infer<typeof accessMatrixSchema>;
