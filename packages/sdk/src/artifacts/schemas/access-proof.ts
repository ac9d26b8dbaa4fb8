import * as z from 'zod';
import { replayFailureSchema } from './schema-snapshot.js';

/** Whether a role can reach another user's row with one command. */
export const proofCellSchema = z.object({
  objectId: z.string(),
  role: z.string(),
  command: z.enum(['select', 'insert', 'update', 'delete']),
  outcome: z.enum(['open', 'closed', 'untested']),
  /** What closed it, why it was not tested, or what else there is to know about an open one. */
  reason: z.string().optional(),
  /** For an open one: a transaction that makes the rows, shows it and rolls back. */
  sql: z.string().optional(),
  /** For an open one: the table's rows belong to no user, so any row was tried. */
  ownerless: z.boolean().optional(),
});
export type ProofCell = z.infer<typeof proofCellSchema>;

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
  standIns: z.array(z.string()),
  replayFailures: z.array(replayFailureSchema),
});
export type AccessProofData = z.infer<typeof accessProofSchema>;
