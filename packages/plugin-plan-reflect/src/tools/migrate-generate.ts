import { defineTool, type PlannedChange, type RenameHint, type ReviewHint } from '@sbtools/sdk';
import * as z from 'zod';
import { planInput } from './shared-inputs.js';

const input = planInput.extend({
  name: z.string().optional().describe('What to call the migration. By default it is named after its changes.'),
  fromDb: z
    .boolean()
    .default(false)
    .describe('Start from the database. With no declared schema, write what it has and the migrations lack.'),
  online: z
    .boolean()
    .default(false)
    .describe('Rename and retype columns in steps that keep clients working, as sbt change-column does.'),
  allowDestructive: z.boolean().default(false).describe('Drop what looks renamed.'),
  dryRun: z.boolean().default(false).describe('Show the migration without writing it.'),
});
export type GenerateInput = z.infer<typeof input>;

export interface GeneratedFile {
  /** From the migrations folder. */
  filename: string;
  /** From the project root. */
  path: string;
  sql: string;
}

export interface GenerateOutput {
  /** All the files, in their order. */
  sql: string;
  /** The first file's, or null when nothing differs. */
  filename: string | null;
  files: GeneratedFile[];
  reversal?: GeneratedFile;
  changes: PlannedChange[];
  renameHints: RenameHint[];
  reviewHints: ReviewHint[];
  warnings: string[];
}

export const migrateGenerateTool = defineTool<GenerateInput, GenerateOutput>({
  id: 'migrate-generate',
  command: 'migrate generate',
  summary: 'Write the migration that leads to the declared schema, with its reversal',
  examples: [
    'sbt migrate generate --name add_status',
    'sbt migrate generate --rename public.users.phone=mobile',
    'sbt migrate generate --from-db',
  ],
  layer: 'generate',
  audience: 'backend-dev',
  input,
  terminalOnlyInputs: ['shadowUrl'],
  reads: ['studio.intent.graph'],
  run: async (options, ctx) => (await import('../generate/generate.js')).generate(options, ctx),
  present: async (output, options) => (await import('../generate/present.js')).presentGenerated(output, options),
});
