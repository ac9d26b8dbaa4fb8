import { z } from 'zod';
import { findingSchema } from '../../findings.js';

export const rpcPlanSchema = z.object({ findings: z.array(findingSchema) });
export type RpcPlanData = z.infer<typeof rpcPlanSchema>;
