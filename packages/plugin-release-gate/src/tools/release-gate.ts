import { join } from 'node:path';
import {
  type ArtifactInputs,
  BASELINE_FILE,
  branchPoint,
  defineTool,
  hashContent,
  readFileIfPresent,
  resolveCommit,
  SCOPE_FILE,
  type ToolContext,
} from '@sbtools/sdk';
import { BUILT_IN_EVIDENCE, evidenceIds, hadEvidence } from '../evidence.js';
import { type GateInput, gateInputSchema } from '../gate-input.js';

export const releaseGateTool = defineTool({
  id: 'studio-release-gate',
  summary: 'Turn the findings of the checks into pass or fail',
  examples: ['sbt studio-release-gate', 'sbt studio-release-gate --fail-on warning'],
  layer: 'validate',
  audience: 'mixed',
  input: gateInputSchema,
  // Not `consumes`: the gate must see whether there is evidence before it brings the evidence up to date.
  reads: [...BUILT_IN_EVIDENCE],
  produces: ['studio.release.gate'],
  pure: true,
  fingerprint,
  run: async (input, ctx) => ctx.publish('studio.release.gate', await (await import('../judge.js')).judge(input, ctx)),
  failed: (gate) => gate.status === 'fail',
  present: async (gate, input, ctx) => (await import('../formats/index.js')).presentGate(gate, input, ctx),
});

async function fingerprint({ since, commit }: GateInput, ctx: ToolContext): Promise<ArtifactInputs> {
  const inputs: ArtifactInputs = {};
  if (since !== undefined) {
    inputs.since = `${branchPoint(ctx.projectRoot, since, commit)} ${resolveCommit(ctx.projectRoot, since)}`;
  }
  if (commit !== undefined) {
    // A plugin's code is no part of the commit, so a verdict that it had a say in is never reused.
    const plugins = ctx.config.plugins?.length ? String(Date.now()) : 'none';
    return { ...inputs, commit: resolveCommit(ctx.projectRoot, commit), migrationsDir: ctx.migrationsDir, plugins };
  }
  inputs.hadEvidence = String(hadEvidence(ctx));
  for (const id of ['studio.sql.ast', ...evidenceIds(ctx)]) inputs[id] = await ctx.hashOf(id);
  for (const file of [SCOPE_FILE, BASELINE_FILE]) {
    inputs[file] = hashContent(readFileIfPresent(join(ctx.projectRoot, file)) ?? '');
  }
  return inputs;
}
