import type { Analysis } from '@sbtools/analyzer';
import type { ArtifactInputs, ToolContext } from '@sbtools/sdk';

export async function analysisOf(ctx: ToolContext): Promise<Analysis> {
  ctx.ui.progress('Analysing the migrations');
  return (await import('@sbtools/analyzer')).analyzerOf(ctx).analysis();
}

/** Comments and data statements matter to the rules though they leave the schema as it was, and so do plugins' rules. */
export const analysisInputs = (_input: unknown, ctx: ToolContext): ArtifactInputs => ({
  sourceHash: ctx.sources().hash,
  pluginRules: ctx.registry.plugins
    .flatMap(({ rules, version, codeHash }) => (rules ? (codeHash ?? version) : []))
    .join(),
});
