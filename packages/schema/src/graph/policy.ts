import * as z from 'zod';
import { described } from './common.js';

export const policyCommandSchema = z.enum(['ALL', 'SELECT', 'INSERT', 'UPDATE', 'DELETE']);
export type PolicyCommand = z.infer<typeof policyCommandSchema>;

export const policySchema = z.object({
  ...described,
  id: z.string(),
  schema: z.string(),
  /** The table's bare name. It can be a platform table, which the graph does not list. */
  table: z.string(),
  name: z.string(),
  command: policyCommandSchema,
  permissive: z.boolean(),
  roles: z.array(z.string()),
  using: z.string().optional(),
  withCheck: z.string().optional(),
});
export type Policy = z.infer<typeof policySchema>;
