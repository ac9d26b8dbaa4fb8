import * as z from 'zod';
import { replayFailureSchema } from './schema-snapshot.js';

const commandSchema = z.enum(['select', 'insert', 'update', 'delete']);
/** `closed` means that no way was found. */
const outcomeSchema = z.enum(['open', 'closed', 'untested']);

/** Whether a role can reach another user's row with one command, at once or after other steps. */
export const proofCellSchema = z.object({
  objectId: z.string(),
  role: z.string(),
  command: commandSchema,
  outcome: outcomeSchema,
  /** What closed it, why it was not tested, or what else there is to know about an open one. */
  reason: z.string().optional(),
  /** For an open one: a transaction that makes the rows, shows it and rolls back. */
  sql: z.string().optional(),
  /** For an open one: the table's rows belong to no user, so any row was tried. */
  ownerless: z.boolean().optional(),
  /** For an open one: the schema shows that it is meant, for the `reason` given, so it is no way in. */
  intended: z.boolean().optional(),
  /** How many first steps of this kind were tried. */
  attempts: z.number().optional(),
});
export type ProofCell = z.infer<typeof proofCellSchema>;

/** The same for a function that the role may call. */
export const proofCallSchema = proofCellSchema.omit({ command: true });
export type ProofCall = z.infer<typeof proofCallSchema>;

/** Steps by which someone reached what is not theirs. */
export const proofWaySchema = z.object({
  role: z.string(),
  /** Not signed in, signed in and a stranger to the victim, or the lowest member of the victim's tenant. */
  caller: z.enum(['visitor', 'user', 'member']),
  /** The object of the first step, which is where to close it. */
  objectId: z.string(),
  /** A table's command, `call`, `sign up`, `set metadata` or `set headers`. */
  command: z.string(),
  /** What the caller comes to do, as a phrase: "read another user's rows of public.notes". */
  harm: z.string(),
  steps: z.array(z.string()),
  reaches: z.array(z.object({ objectId: z.string(), command: commandSchema })),
  /** A transaction that makes the rows, takes the steps and rolls back. */
  sql: z.string(),
});
export type ProofWay = z.infer<typeof proofWaySchema>;

/** Whether a row's owner can do to it what the strangers tried. */
export const proofControlSchema = z.object({
  objectId: z.string(),
  role: z.string(),
  command: z.enum([...commandSchema.options, 'call']),
  passed: z.boolean(),
  reason: z.string().optional(),
});
export type ProofControl = z.infer<typeof proofControlSchema>;

export const accessProofSchema = z.object({
  cells: z.array(proofCellSchema),
  /** An object is tested when none of its cells is untested. */
  summary: z.object({
    objects: z.number(),
    testedObjects: z.number(),
    open: z.number(),
    closed: z.number(),
    untested: z.number(),
  }),
  ways: z.array(proofWaySchema).optional(),
  calls: z.array(proofCallSchema).optional(),
  controls: z.array(proofControlSchema).optional(),
  search: z
    .object({
      engine: z.enum(['embedded', 'server']),
      statements: z.number(),
      /** Sequences of steps that had an effect and were followed. */
      sequences: z.number(),
      maxSteps: z.number(),
      /** Sequences that were left when the time ran out. */
      unfinished: z.number(),
      /** The objects on which the search was thorough enough to refute a finding of the quick analysis. */
      cleared: z.array(z.string()),
      /** What else could not be tried. */
      notes: z.array(z.string()),
    })
    .optional(),
  standIns: z.array(z.string()),
  replayFailures: z.array(replayFailureSchema),
});
export type AccessProofData = z.infer<typeof accessProofSchema>;
