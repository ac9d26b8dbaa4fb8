import { existsSync } from 'node:fs';
import { runGate } from '@sbtools/analyzer';
import { artifactDefinition, artifactPath, type Finding, type ReleaseGateData, type ToolContext } from '@sbtools/sdk';
import type { GateInput } from './gate-input.js';
import { proverFor } from './prover.js';

const CHECK_ARTIFACTS = ['studio.rls.report', 'studio.rpc.plan', 'studio.migration.lint'];

const NO_VALIDATION: Finding = {
  code: 'NO_VALIDATION',
  severity: 'warning',
  category: 'hygiene',
  message: 'No check had been run before the gate, so it ran them itself.',
  fix: 'sbt check',
};

export async function verdictFor(input: GateInput, ctx: ToolContext): Promise<ReleaseGateData> {
  const { since, commit, failOn } = input;
  const prover = await proverFor(input, ctx);
  const extra = commit === undefined ? await publishChecks(ctx) : [];
  const gate = await runGate(ctx, { since, commit, failOn, extra, reviserAt: prover?.reviserAt });
  return prover ? { ...gate, summary: { ...gate.summary, proof: prover.summaryAt(gate.summary.commit) } } : gate;
}

async function publishChecks(ctx: ToolContext): Promise<Finding[]> {
  // A new project goes straight from its scaffolds to the gate.
  const extra = hasCheckRun(ctx) || ctx.stored('studio.intent.graph')?.mode === 'greenfield' ? [] : [NO_VALIDATION];
  // The verdict does not come from these artifacts, but whoever reads it expects them to be of the same files.
  for (const id of CHECK_ARTIFACTS) await ctx.hashOf(id);
  return extra;
}

function hasCheckRun(ctx: ToolContext): boolean {
  const ids = [...CHECK_ARTIFACTS, ...ctx.registry.plugins.flatMap((plugin) => plugin.gateEvidence ?? [])];
  return ids.some((id) => existsSync(artifactPath(ctx, id, artifactDefinition(id)?.version ?? '1.0.0')));
}
