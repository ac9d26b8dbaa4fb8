import { gateInputSchema } from '@sbtools/plugin-release-gate';
import {
  defineTool,
  type ReleaseGateData,
  SbtError,
  type SchemaSnapshotData,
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
    'sbt studio-release-check',
    'sbt studio-release-check --since origin/main --format github',
    'sbt studio-release-check --live --env production --json',
  ],
  layer: 'validate',
  audience: 'mixed',
  input: gateInputSchema
    .extend({ live: z.boolean().default(false).describe('Take a new snapshot of the database and judge it too') })
    .refine((input) => !(input.live && input.commit), '--live and --commit cannot be used together'),
  async run({ live, since, commit, failOn, prove, shadowUrl, proveSeconds }, ctx): Promise<ReleaseGateData> {
    // A missing folder must be said before anything is written under .sbt.
    if (commit === undefined) ctx.sources();
    if (live) await takeSnapshot(ctx);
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

async function takeSnapshot(ctx: ToolContext): Promise<void> {
  const { source } = await ctx.runTool<SchemaSnapshotData>('studio-introspect');
  if (source === 'live') return;
  throw new SbtError('NO_DATABASE', '--live needs a database, and none is named or running', {
    hint: 'Give --db-url or --env, or set DATABASE_URL.',
  });
}
