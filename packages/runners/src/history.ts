import type { Project } from '@sbtools/sdk';
import type { FoldFile, ParsedFile } from '@sbtools/sql/fold';
import { type Migration, migrationOf, type OrderedMigrations, orderMigrations } from './order.js';

export interface HistoryFile extends FoldFile, ParsedFile {
  migration: Migration;
}

/** A project's migrations, in the order that they run. */
export interface History extends OrderedMigrations {
  project: Project;
  /** `supabase/roles.sql`. */
  roles?: Migration;
}

export function readHistory(project: Project, { allowMissing = false } = {}): History {
  const sources = project.sources({ allowMissing });
  return project.memo('history', () => ({
    ...orderMigrations(sources, project.config.layout),
    project,
    roles: sources.roles && migrationOf(sources.roles),
  }));
}
