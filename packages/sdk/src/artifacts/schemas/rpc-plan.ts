import * as z from 'zod';
import { findingSchema } from '../../findings.js';

export const rpcPlanSchema = z.object({ functionCount: z.number(), findings: z.array(findingSchema) });
export type RpcPlanData = z.infer<typeof rpcPlanSchema>;
