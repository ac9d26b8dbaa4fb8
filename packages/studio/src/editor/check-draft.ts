import { join } from 'node:path';
import { inputsOf, liveSchemaOf, newAnalyzer } from '@sbtools/analyzer';
import { type Finding, overlayTree, projectIn, type ToolContext } from '@sbtools/sdk';

/** What the gate would find in a file if it held `sql`. The project's own verdict is left as it is. */
export async function checkDraft(ctx: ToolContext, path: string, sql: string): Promise<Finding[]> {
  const draft = projectIn(ctx, overlayTree(ctx.tree, new Map([[join(ctx.projectRoot, path), sql]])));
  const findings = await newAnalyzer(ctx)
    .update(inputsOf(draft, liveSchemaOf(ctx)))
    .findings();
  return findings.filter((finding) => finding.file === path);
}
