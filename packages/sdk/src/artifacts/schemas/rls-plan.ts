import * as z from 'zod';

export const rlsPlanSchema = z.object({
  proposals: z.array(
    z.object({
      objectId: z.string(),
      /** `owner` and `member` come from a column of the table; `closed` is for a table that has neither. */
      basis: z.enum(['owner', 'member', 'closed']),
      column: z.string().optional(),
      commands: z.array(z.string()),
      sql: z.string(),
    }),
  ),
});
export type RlsPlanData = z.infer<typeof rlsPlanSchema>;
