import * as z from 'zod';

export const shadowUrl = z
  .string()
  .optional()
  .describe('A server on which to load SQL files, in a throwaway database. By default, the embedded Postgres.');

export const rename = z
  .array(z.string())
  .default([])
  .describe('Rename rather than drop: schema.table.column=new, schema.table=new or schema.enum.label=new.');

export const planInput = z.object({ rename, shadowUrl });
export type PlanInput = z.infer<typeof planInput>;
