import * as z from 'zod';
import { owned } from './common.js';

/** Bounds are decimal text, because they can exceed a JavaScript number. */
export const sequenceOptionsSchema = z.object({
  type: z.string(),
  start: z.string(),
  increment: z.string(),
  min: z.string(),
  max: z.string(),
  cache: z.string(),
  cycle: z.boolean(),
});
export type SequenceOptions = z.infer<typeof sequenceOptionsSchema>;

export const sequenceSchema = sequenceOptionsSchema.extend({
  ...owned,
  ownedBy: z.object({ table: z.string(), column: z.string() }).optional(),
  unlogged: z.boolean().optional(),
});
export type Sequence = z.infer<typeof sequenceSchema>;
