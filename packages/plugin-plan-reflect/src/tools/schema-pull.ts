import { type Block, CONFIG_FILE, defineTool, plural } from '@sbtools/sdk';
import * as z from 'zod';
import { shadowUrl } from './shared-inputs.js';

const input = z.object({
  fromDb: z.boolean().default(false).describe('Read the database, not the migrations. --db-url and --env imply it.'),
  out: z.string().min(1).optional().describe('The folder. By default, schemas beside the migrations folder.'),
  force: z.boolean().default(false).describe('Replace the SQL files that the folder holds.'),
  dryRun: z.boolean().default(false).describe('List the files without writing them.'),
  shadowUrl,
});
export type PullInput = z.infer<typeof input>;

export interface PullOutput {
  /** `the migrations`, or the database's name. */
  source: string;
  /** From the project root, as are the paths of the files. */
  dir: string;
  files: { path: string; sql: string }[];
  removed: string[];
  /** Whether the config was changed to name the folder. */
  configured: boolean;
  dryRun: boolean;
  warnings: string[];
}

function present({ source, dir, files, removed, configured, dryRun, warnings }: PullOutput): Block[] {
  const lines = [
    `${dryRun ? 'Would write' : 'Wrote'} the schema of ${source} to ${dir}, in ${plural(files.length, 'file')}.`,
    removed.length > 0 && `${dryRun ? 'Would remove' : 'Removed'} ${plural(removed.length, 'other SQL file')} there.`,
    configured && `"schemas" in ${CONFIG_FILE} names the folder.`,
  ];
  const ending: Block = dryRun
    ? { kind: 'list', items: files.map(({ path }) => path) }
    : { kind: 'next', steps: [['sbt migrate generate', 'After you edit the files, write the migration']] };
  return [
    ...lines.flatMap((text): Block[] => (text ? [{ kind: 'text', tone: 'good', text }] : [])),
    ...warnings.map((text): Block => ({ kind: 'text', tone: 'warn', text })),
    ending,
  ];
}

export const schemaPullTool = defineTool<PullInput, PullOutput>({
  id: 'schema-pull',
  command: 'schema pull',
  summary: 'Write a declared schema, a file for each object, from the migrations or a database',
  examples: ['sbt schema pull', 'sbt schema pull --env production --out db/schema'],
  layer: 'generate',
  audience: 'backend-dev',
  input,
  terminalOnlyInputs: ['shadowUrl', 'out', 'force'],
  run: async (options, ctx) => (await import('../pull/pull.js')).pullSchema(options, ctx),
  present,
});
