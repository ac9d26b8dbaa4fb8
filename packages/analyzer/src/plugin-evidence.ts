import { type Finding, findingSchema, SbtError, type ToolContext, withRevision } from '@sbtools/sdk';
import * as z from 'zod';

/** The findings in the artifacts that plugins name as `gateEvidence`, for the working tree or for a commit. */
export async function pluginEvidence(ctx: ToolContext, commit?: string): Promise<Finding[]> {
  const ids = ctx.registry.plugins.flatMap((plugin) => plugin.gateEvidence ?? []);
  if (ids.length === 0) return [];
  if (commit !== undefined) return withRevision(ctx, commit, (past) => pluginEvidence(ctx.forProject(past)));
  const findings: Finding[] = [];
  for (const id of ids) {
    // Running the tool leaves no room for an artifact that a branch committed.
    await ctx.refresh(ctx.registry.producerOf(id).id);
    const { data } = z.object({ findings: z.array(findingSchema) }).safeParse(await ctx.need(id));
    if (!data) {
      throw new SbtError('INVALID_PLUGIN', `${id} is gate evidence, but its data has no valid "findings"`, {
        hint: 'Give it { findings: Finding[] }. See docs/plugins.md.',
      });
    }
    findings.push(...data.findings);
  }
  return findings;
}
