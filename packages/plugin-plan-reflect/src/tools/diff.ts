import { defineTool, type PlannedChange } from '@sbtools/sdk';
import * as z from 'zod';
import { rename, shadowUrl } from './shared-inputs.js';

const SIDE = 'a database URL, an SQL file, a folder or snapshot:<migration id>';

const input = z.object({
  from: z.string().min(1).describe(`The schema as it is: ${SIDE}.`),
  to: z.string().min(1).describe(`The schema as it should be: ${SIDE}.`),
  rename,
  lowLock: z
    .boolean()
    .default(true)
    .describe('Use the plain forms, which fit in one transaction, and not CONCURRENTLY and NOT VALID.'),
  shadowUrl,
});
export type DiffInput = z.infer<typeof input>;

export interface DiffOutput {
  /** Plain SQL, and empty when the schemas are equal. */
  sql: string;
  /** The same for psql, which it tells to stop at an error if there are several transactions. */
  script: string;
  changes: PlannedChange[];
}

export const diffTool = defineTool<DiffInput, DiffOutput>({
  id: 'diff',
  summary: 'Print the SQL that turns one schema into another',
  examples: ['sbt diff --from "$PRODUCTION_URL" --to supabase/migrations', 'sbt diff --from old.sql --to new.sql'],
  layer: 'plan',
  audience: 'backend-dev',
  input,
  terminalOnly: true,
  run: async (options, ctx) => (await import('../diff/run-diff.js')).runDiff(options, ctx),
  present: ({ script }) => [{ kind: 'raw', text: script }],
});
