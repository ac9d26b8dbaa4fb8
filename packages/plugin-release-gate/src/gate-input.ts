import { proofInputs } from '@sbtools/sdk';
import * as z from 'zod';

export const gateInputSchema = z.object({
  since: z.string().min(1).optional().describe('Report only what was brought since this git ref'),
  commit: z.string().min(1).optional().describe('Check this commit instead of the working tree'),
  failOn: z.enum(['error', 'warning']).default('error').describe('The least severity that fails the gate'),
  format: z.enum(['text', 'sarif', 'github', 'gitlab', 'markdown']).default('text').describe('How to print the result'),
  all: z.boolean().default(false).describe('Show every finding in full'),
  ...proofInputs,
});
export type GateInput = z.infer<typeof gateInputSchema>;
