import { existsSync } from 'node:fs';
import {
  artifactDefinition,
  artifactPath,
  type Finding,
  findingSchema,
  SbtError,
  type ToolContext,
} from '@sbtools/sdk';
import * as z from 'zod';

export const BUILT_IN_EVIDENCE: readonly string[] = ['studio.rls.report', 'studio.rpc.plan', 'studio.migration.lint'];

/** The artifacts whose findings the gate counts. */
export const evidenceIds = ({ registry }: ToolContext): string[] => [
  ...BUILT_IN_EVIDENCE,
  ...registry.plugins.flatMap((plugin) => plugin.gateEvidence ?? []),
];

/** Whether any check had been run when the gate was first asked. Ask before the gate runs the checks itself. */
export function hadEvidence(ctx: ToolContext): boolean {
  const isStored = (id: string): boolean =>
    existsSync(artifactPath(ctx, id, artifactDefinition(id)?.version ?? '1.0.0'));
  return ctx.memo('hadEvidence', () => evidenceIds(ctx).some(isStored));
}

/** Every finding about the files as they are now. */
export async function gatherFindings(ctx: ToolContext): Promise<Finding[]> {
  const lists: Finding[][] = [];
  for (const id of evidenceIds(ctx)) {
    const data = await ctx.need(id);
    lists.push(BUILT_IN_EVIDENCE.includes(id) ? (data as { findings: Finding[] }).findings : pluginFindings(id, data));
  }
  return lists.flat();
}

function pluginFindings(id: string, data: unknown): Finding[] {
  const result = z.object({ findings: z.array(findingSchema) }).safeParse(data);
  if (result.success) return result.data.findings;
  throw new SbtError('INVALID_PLUGIN', `${id} is gate evidence, but its data has no valid "findings"`, {
    hint: 'Give it { findings: Finding[] }. See docs/plugins.md.',
  });
}
