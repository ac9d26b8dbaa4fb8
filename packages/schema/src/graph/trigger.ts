import * as z from 'zod';
import { described } from './common.js';

export const triggerSchema = z.object({
  ...described,
  id: z.string(),
  schema: z.string(),
  /** The bare name of the table or view. It can be a platform table, which the graph does not list. */
  table: z.string(),
  name: z.string(),
  timing: z.enum(['before', 'after', 'instead_of']),
  events: z.array(z.enum(['DELETE', 'INSERT', 'TRUNCATE', 'UPDATE'])),
  /** The columns of UPDATE OF. */
  columns: z.array(z.string()).optional(),
  level: z.enum(['row', 'statement']),
  /** The id of the function that it calls. */
  function: z.string(),
  isConstraint: z.boolean().optional(),
  /** Absent when it fires as usual. */
  firing: z.enum(['disabled', 'replica', 'always']).optional(),
  /** The whole CREATE TRIGGER statement, without a semicolon. */
  definition: z.string(),
  /** A copy that PostgreSQL made for a partition. */
  inherited: z.boolean().optional(),
});
export type Trigger = z.infer<typeof triggerSchema>;
