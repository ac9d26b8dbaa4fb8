import type { ShadowVerificationOptions } from '@sbtools/migrate/apply';
import { declaredFiles, desiredSchema, limitToScope, scopeOf } from '@sbtools/migrate/desired';
import { SbtError, type ToolContext } from '@sbtools/sdk';
import type { VerifyInput } from '../inputs.js';
import type { VerifyOutput } from '../outputs.js';

/** How a project is verified. `comparison` says afterwards what the result was held against. */
export function shadowOptions(
  { shadowUrl, to }: VerifyInput,
  ctx: ToolContext,
): { options: ShadowVerificationOptions; comparison: Pick<VerifyOutput, 'desired' | 'notes'> } {
  const comparison: Pick<VerifyOutput, 'desired' | 'notes'> = { desired: 'none', notes: [] };
  const desired: ShadowVerificationOptions['desired'] = async (reached) => {
    if (to !== undefined) return undefined;
    ctx.ui.progress('Loading the desired schema');
    try {
      const { graph, source } = await desiredSchema(ctx, { like: reached, shadowUrl });
      comparison.desired = source;
      return limitToScope(reached, graph, scopeOf(ctx)).graph;
    } catch (error) {
      // A history that does not replay from empty can still be added to.
      if (!(error instanceof SbtError && error.location) || declaredFiles(ctx).length > 0) throw error;
      comparison.notes.push(
        `The result was not compared with anything, since the history does not replay: ${error.message}`,
      );
      return undefined;
    }
  };
  return { options: { settings: ctx.settings(), project: ctx, shadowUrl, to, desired }, comparison };
}
