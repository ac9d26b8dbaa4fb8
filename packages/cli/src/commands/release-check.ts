import { gateInputSchema } from '@sbtools/plugin-release-gate';
import {
  type Block,
  defineTool,
  isFolder,
  markUnlogged,
  type ReleaseGateData,
  SbtError,
  type SchemaSnapshotData,
  type SourceFile,
  startWorkflow,
  type ToolContext,
  throwIfFailed,
} from '@sbtools/sdk';
import * as z from 'zod';
import { releaseCheck } from '../workflows/definitions.js';

const GATE = 'studio-release-gate';

export const releaseCheckTool = defineTool({
  id: 'studio-release-check',
  summary: 'Say what the migrations expose, lock or destroy; exit 1 if that blocks',
  examples: [
    'sbt check',
    'sbt check --since origin/main --format github',
    'sbt check --live --env production --json',
    'sbt check --watch',
    'sbt check draft.sql',
  ],
  layer: 'validate',
  audience: 'mixed',
  input: gateInputSchema
    .extend({
      files: z.array(z.string()).optional().describe('Check only these SQL files; - is standard input'),
      live: z.boolean().default(false).describe('Take a new snapshot of the database and check it too'),
      watch: z.boolean().default(false).describe('Keep running, and check again whenever a file changes'),
    })
    .refine((input) => !(input.commit && (input.live || input.watch)), '--commit cannot be used with --live or --watch')
    .refine((input) => !(input.watch && input.prove), '--watch cannot be used with --prove')
    .refine(
      ({ files, live, watch, since, commit, prove }) => !(files?.length && (live || prove || watch || since || commit)),
      'Named files cannot be used with --live, --prove, --watch, --since or --commit',
    ),
  positionals: ['files'],
  terminalOnlyInputs: ['files', 'watch'],
  async run(given, ctx): Promise<ReleaseGateData> {
    const { live, watch, since, commit, failOn, prove, shadowUrl, proveSeconds } = given;
    // A database and standard input are no part of the read log, and a watch never ends.
    if (live || watch || prove || given.files?.includes('-')) markUnlogged();
    const lone = await loneFilesOf(given, ctx);
    if (lone) return (await import('@sbtools/analyzer')).checkFiles(ctx, lone, failOn);
    // A missing folder must be said before anything is written under .sbt.
    if (commit === undefined) ctx.sources();
    if (live) await takeSnapshot(ctx);
    if (watch) {
      const present = async (gate: ReleaseGateData, current: ToolContext): Promise<Block[]> =>
        ctx.registry.get(GATE).present?.(gate, given, current) ?? [];
      return (await import('../check/watch.js')).watchProject(ctx, { since, failOn, present });
    }
    const input = { since, commit, failOn };
    throwIfFailed(await startWorkflow(releaseCheck.id, releaseCheck.steps, ctx, ctx.registry, input));
    // A workflow's input is stored, and the URL may hold a password.
    if (prove || shadowUrl || proveSeconds)
      return ctx.runTool<ReleaseGateData>(GATE, { ...input, prove, shadowUrl, proveSeconds });
    const gate = ctx.stored('studio.release.gate');
    if (!gate) throw new Error('The gate finished without a verdict');
    return gate;
  },
  failed: (gate) => gate.status === 'fail',
  present: (gate, input, ctx) => ctx.registry.get(GATE).present?.(gate, input, ctx) ?? [],
});

/** Where there is no history, SQL that is piped in needs no `-`. */
async function loneFilesOf(
  { files = [], commit }: { files?: string[]; commit?: string },
  ctx: ToolContext,
): Promise<SourceFile[] | undefined> {
  if (
    files.length === 0 &&
    (commit !== undefined || isFolder(ctx.migrationsDir) || !ctx.search || ctx.search.histories.length > 0)
  )
    return undefined;
  const { isInputRedirected, readLoneFiles, readStandardInput } = await import('../check/lone-files.js');
  if (files.length > 0) return readLoneFiles(files, ctx);
  const piped = isInputRedirected() ? await readStandardInput() : undefined;
  return piped && [piped];
}

async function takeSnapshot(ctx: ToolContext): Promise<void> {
  const { source } = await ctx.runTool<SchemaSnapshotData>('studio-introspect');
  if (source === 'live') return;
  throw new SbtError('NO_DATABASE', '--live needs a database, and none is named or running', {
    hint: 'Give --db-url or --env, or set DATABASE_URL.',
  });
}
