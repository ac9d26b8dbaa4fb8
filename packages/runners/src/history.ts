import type { LayoutName, MigrationSources, Project } from '@sbtools/sdk';
import type { FoldFile, ParsedText } from '@sbtools/sql/fold';
import { type Migration, migrationOf } from './migration.js';
import { type OrderedMigrations, orderMigrations } from './order.js';

export interface HistoryFile extends FoldFile, ParsedText {
  migration: Migration;
}

/** A project's migrations, in the order that they run. */
export interface History extends OrderedMigrations {
  /** `supabase/roles.sql`. */
  roles?: Migration;
}

export const historyOf = (sources: MigrationSources, layout?: LayoutName): History => ({
  ...orderMigrations(sources, layout),
  roles: sources.roles && migrationOf(sources.roles),
});

export function readHistory(project: Project, { allowMissing = false } = {}): History {
  const sources = project.sources({ allowMissing });
  return project.memo('history', () => historyOf(sources, project.config.layout));
}
