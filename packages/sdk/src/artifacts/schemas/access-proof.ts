import { z } from 'zod';

export const accessProofSchema = z.object({});
export type AccessProofData = z.infer<typeof accessProofSchema>;
