import * as z from 'zod';

/** The flags of every command that can run the search for a way into other people's rows. */
export const proofInputs = {
  prove: z.boolean().default(false).describe("Also search a throwaway database for ways into other people's rows"),
  shadowUrl: z
    .string()
    .min(1)
    .optional()
    .describe('A server for that database, instead of the embedded Postgres; implies --prove'),
  proveSeconds: z
    .number()
    .positive()
    .optional()
    .describe('How long to follow sequences of steps (default 40); implies --prove'),
};
export type ProofInput = Partial<z.infer<z.ZodObject<typeof proofInputs>>>;

export const wantsProof = ({ prove, shadowUrl, proveSeconds }: ProofInput): boolean =>
  Boolean(prove) || shadowUrl !== undefined || proveSeconds !== undefined;
