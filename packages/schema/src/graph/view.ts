import * as z from 'zod';
import { optionsSchema, owned, sourceLocationSchema } from './common.js';
import { columnSchema, indexSchema } from './table.js';

export const viewSchema = z.object({
  ...owned,
  materialized: z.boolean(),
  /** The query, without a semicolon. */
  definition: z.string(),
  /** Read from files, a column whose type cannot be worked out has the type `unknown`. */
  columns: z.array(columnSchema),
  /** Booleans are always `true` or `false`, however they were written. */
  options: optionsSchema.optional(),
  indexes: z.array(indexSchema),
  /** Only from files: the last CREATE OR REPLACE, where the present query is. */
  definedAt: sourceLocationSchema.optional(),
  /** Only from files: its query's columns could not all be worked out. */
  columnsUnknown: z.boolean().optional(),
  /** A materialized view that holds no data yet. */
  unpopulated: z.boolean().optional(),
});
export type View = z.infer<typeof viewSchema>;
