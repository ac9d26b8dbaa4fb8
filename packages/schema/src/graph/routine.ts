import * as z from 'zod';
import { optionsSchema, owned, sourceLocationSchema } from './common.js';

export const argumentSchema = z.object({
  name: z.string().optional(),
  type: z.string(),
  mode: z.enum(['in', 'out', 'inout', 'variadic', 'table']),
  default: z.string().optional(),
});
export type Argument = z.infer<typeof argumentSchema>;

/** A function, procedure or aggregate. */
export const routineSchema = z.object({
  ...owned,
  kind: z.enum(['function', 'procedure', 'aggregate', 'window']),
  args: z.array(argumentSchema),
  /** The result type: `record` for several output columns, `void` for a procedure. */
  returns: z.string(),
  returnsSet: z.boolean().optional(),
  language: z.string(),
  security: z.enum(['definer', 'invoker']),
  volatility: z.enum(['immutable', 'stable', 'volatile']),
  strict: z.boolean().optional(),
  leakproof: z.boolean().optional(),
  /** Absent when unsafe. */
  parallel: z.enum(['safe', 'restricted']).optional(),
  /** SET clauses as `pg_proc.proconfig` holds them; an empty search path is `""`. */
  settings: optionsSchema.optional(),
  body: z.string(),
  /** The body is `BEGIN ATOMIC …` or `RETURN …`, bound when the routine was made. */
  standardBody: z.boolean().optional(),
  /** Only from files: the last CREATE OR REPLACE, where the present body is. */
  definedAt: sourceLocationSchema.optional(),
  /** Only from a database: the whole CREATE statement, without a semicolon. */
  definition: z.string().optional(),
});
export type Routine = z.infer<typeof routineSchema>;
