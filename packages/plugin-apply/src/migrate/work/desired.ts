import type { ShadowVerificationOptions } from '@sbtools/migrate/apply';
import { declaredFiles, desiredSchema, limitToScope, loadSchema, scopeOf } from '@sbtools/migrate/desired';
import { orderMigrations } from '@sbtools/runners';
import { SbtError, type ToolContext } from '@sbtools/sdk';
import type { VerifyInput } from '../inputs.js';
import type { VerifyOutput } from '../outputs.js';

/** How a project is verified. `comparison` says afterwards what the result was held against. */
export function shadowOptions(
  { shadowUrl, to }: VerifyInput,
  ctx: ToolContext,
): { options: ShadowVerificationOptions; comparison: Pick<VerifyOutput, 'desired' | 'notes'> } {
  const comparison: Pick<VerifyOutput, 'desired' | 'notes'> = { desired: 'none', notes: [] };
  const desired: ShadowVerificationOptions['desired'] = async (reached, { migrations, setUpSql, failsPendingFile }) => {
    const options = { like: reached, shadowUrl, setUpSql };
    const isHistoryDesired = to === undefined && declaredFiles(ctx).length === 0;
    // A history that does not replay from empty can still be added to.
    function unlessUnreplayable(error: unknown): undefined {
      if (!(error instanceof SbtError && error.location) || failsPendingFile(error)) throw error;
      if (isHistoryDesired)
        comparison.notes.push(
          `The result was not compared with anything, since the history does not replay: ${error.message}`,
        );
      return undefined;
    }

    const history = orderMigrations(ctx.sources(), ctx.config.layout).migrations;
    const upToLast = history.slice(0, history.findIndex(({ id }) => id === migrations.at(-1)?.id) + 1);
    const addsRows = upToLast
      .slice(0, -migrations.length)
      .some(({ sql }) => /^\s*(insert|copy)\b|;\s*insert\b/im.test(sql));
    if (!isHistoryDesired && addsRows) {
      ctx.ui.progress('Replaying the history, with its rows');
      await loadSchema(ctx, { migrations: upToLast }, options).catch(unlessUnreplayable);
    }
    if (to !== undefined) return undefined;
    ctx.ui.progress('Loading the desired schema');
    const loaded = await (isHistoryDesired
      ? desiredSchema(ctx, options).catch(unlessUnreplayable)
      : desiredSchema(ctx, options));
    if (!loaded) return undefined;
    comparison.desired = loaded.source;
    return limitToScope(reached, loaded.graph, scopeOf(ctx)).graph;
  };
  return { options: { settings: ctx.settings(), project: ctx, shadowUrl, to, desired }, comparison };
}
