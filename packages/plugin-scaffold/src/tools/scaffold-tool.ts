import { type Block, defineTool, type RunContext, type Tool } from '@sbtools/sdk';
import * as z from 'zod';
import type { Plan, Scaffolding } from '../scaffolding.js';

export interface ScaffoldResult {
  /** Of all the files together. */
  sql: string;
  /** Of the first file, from the migrations folder. */
  filename: string;
  files: { filename: string; path: string; sql: string }[];
  /** The file of the declared schema that takes the same change, in a project that has one. */
  declaredFile?: string;
  dryRun: boolean;
  warnings: string[];
}

export const dryRun = z.boolean().default(false).describe('Show the SQL and write nothing');
export const entity = z.string().min(1).describe('The table, as schema.table');
export const schema = z.string().default('public').describe('The schema, which is created if need be');

/** `a,b`, or for programs an array. */
export const list = z.union([z.string(), z.array(z.string())]);

type Declaration<Input> = Pick<
  Tool<Input>,
  'id' | 'summary' | 'examples' | 'input' | 'audience' | 'terminalOnlyInputs'
> & {
  plan(input: Input, ctx: RunContext): Promise<(scaffolding: Scaffolding) => Plan>;
};

function present({ files, declaredFile, dryRun: isDry, warnings }: ScaffoldResult): Block[] {
  const blocks = files.flatMap(({ path, sql }): Block[] => [
    { kind: 'heading', text: `${isDry ? 'Would write' : 'Wrote'} ${path}` },
    { kind: 'sql', sql },
  ]);
  if (declaredFile)
    blocks.push({ kind: 'heading', text: `${isDry ? 'Would declare' : 'Declared'} it in ${declaredFile}` });
  const next: Block = {
    kind: 'next',
    steps: [
      ['sbt check', 'Check it'],
      ['sbt migrate apply', 'Apply it'],
    ],
  };
  return [
    ...blocks,
    ...warnings.map((text): Block => ({ kind: 'text', tone: 'warn', text })),
    ...(isDry ? [] : [next]),
  ];
}

/** A tool that drafts migrations and writes them. */
export function scaffoldTool<Input extends { dryRun: boolean }>({
  plan,
  ...declaration
}: Declaration<Input>): Tool<Input, ScaffoldResult> {
  return defineTool({
    ...declaration,
    layer: 'generate',
    modes: ['managed', 'assisted'],
    // Not `consumes`: the first scaffold of a project runs before there is a migrations folder.
    reads: ['studio.sql.ast'],
    updates: ['studio.intent.graph'],
    run: async (input, ctx) =>
      (await import('../run-scaffold.js')).runScaffold(ctx, input.dryRun, await plan(input, ctx)),
    present,
  });
}
