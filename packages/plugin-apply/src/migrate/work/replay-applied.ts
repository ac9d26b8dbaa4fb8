import type { HistoryEntry } from '@sbtools/migrate/apply';
import { loadSchema } from '@sbtools/migrate/desired';
import type { SchemaGraph } from '@sbtools/schema';
import { SbtError, type ToolContext } from '@sbtools/sdk';
import { projectHistory } from './project-history.js';

/** The schema that the applied files make from empty, or why it cannot be known. */
export async function replayApplied(
  entries: readonly HistoryEntry[],
  options: { like: SchemaGraph; shadowUrl?: string; setUpSql?: string },
  ctx: ToolContext,
): Promise<{ graph?: SchemaGraph; obstacle?: string }> {
  const unfit = entries.find(({ state }) => ['modified', 'missing', 'partial'].includes(state));
  if (unfit) return { obstacle: `${unfit.id} is ${unfit.state}` };
  const migrations = entries.flatMap(({ file, applied }) => (file && applied ? [file] : []));
  // The callbacks that follow a run have been run too, although nothing records them.
  migrations.push(
    ...projectHistory(ctx).files.filter(
      (file) => file.kind === 'callback' && !file.obstacle?.() && !migrations.some(({ id }) => id === file.id),
    ),
  );
  const unread = migrations.find(({ kind, hasPlaceholders }) => kind === 'code' || hasPlaceholders);
  if (unread) return { obstacle: `${unread.id} ${unread.kind === 'code' ? 'is a program' : 'has placeholders'}` };
  ctx.ui.progress('Replaying the applied migrations on a shadow');
  try {
    return await loadSchema(ctx, { migrations }, options);
  } catch (error) {
    if (!(error instanceof SbtError && error.location)) throw error;
    return { obstacle: `the history does not replay (${error.message})` };
  }
}
