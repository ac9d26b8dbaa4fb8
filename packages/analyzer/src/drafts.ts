import { type History, migrationOf } from '@sbtools/runners';
import type { SourceFile } from '@sbtools/sdk';

/** A history with files from outside it added at the end. */
export function withDrafts(history: History, drafts: readonly SourceFile[]): History {
  return { ...history, migrations: [...history.migrations, ...drafts.map((file) => migrationOf(file))] };
}
