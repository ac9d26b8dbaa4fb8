import { type History, migrationOf, orderMigrations, type Runner } from '@sbtools/runners';
import type { SourceFile } from '@sbtools/sdk';

/** A history with files from outside it added at the end. With no history, their own markers tell their runner. */
export function withDrafts(history: History, drafts: readonly SourceFile[]): History {
  if (drafts.length === 0) return history;
  const { runner, layout } = history.migrations.length > 0 ? history : runnerOf(drafts);
  const migrations = [...history.migrations, ...drafts.map((file) => migrationOf(file, undefined, { runner }))];
  return { ...history, runner, layout, migrations };
}

const runnerOf = (drafts: readonly SourceFile[]): { runner: Runner; layout: History['layout'] } =>
  orderMigrations({ dir: '.', files: drafts.map((file, index) => ({ ...file, name: `${index + 1}_draft.sql` })) });
