import * as z from 'zod';

export const remedyStepSchema = z.object({
  /** One or more statements, each with its semicolon. */
  sql: z.string(),
  /**
   * By default a step shares the transaction of what comes before it. `new` waits until that has committed, and `none`
   * runs outside any transaction. The project's runner decides whether that takes another file.
   */
  transaction: z.enum(['new', 'none']).optional(),
  /** No later statement of the file needs it, so it can run after the file, which then stays one transaction. */
  canWait: z.boolean().optional(),
});
export type RemedyStep = z.infer<typeof remedyStepSchema>;

const common = {
  /** What applying it does, as an order: "Build the index concurrently". */
  title: z.string(),
  /** `unsafe` changes who may do what, or the data. `sbt fix` applies it only with `--unsafe`. */
  safety: z.enum(['safe', 'unsafe']),
};

/** What puts a finding right, in a form that `sbt fix` and an editor can apply. */
export const remedySchema = z.discriminatedUnion('kind', [
  /** The steps replace the text from `start` to `end`, which count characters in the finding's file. */
  z.object({
    kind: z.literal('edit'),
    ...common,
    start: z.number(),
    end: z.number(),
    steps: z.array(remedyStepSchema),
  }),
  /** The steps go after the last migration. */
  z.object({ kind: z.literal('migration'), ...common, steps: z.array(remedyStepSchema) }),
  /** A person has to decide. */
  z.object({ kind: z.literal('advice'), ...common }),
]);
export type Remedy = z.infer<typeof remedySchema>;
