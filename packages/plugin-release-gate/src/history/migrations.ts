import { type Migration, orderMigrations } from '@sbtools/runners';
import type { Finding, LayoutName, Project } from '@sbtools/sdk';

export interface Migrations {
  layout: LayoutName;
  files: Migration[];
}

export interface Histories {
  current: Migrations;
  /** As they were where the branch began. */
  shipped: Migrations;
  /** As they are at the newest commit of the ref. */
  latest: Migrations;
  ref: string;
}

export type HistoryRule = (histories: Histories) => Finding[];

/** Repeatable migrations are left out: they are meant to change. */
export function readMigrations(project: Project): Migrations {
  const { layout, migrations } = orderMigrations(project.sources(), project.config.layout);
  return { layout, files: migrations.filter((migration) => !migration.repeatable) };
}

/** Gives the file among these that a runner would take for the same migration. Most go by the version, not the name. */
export function counterpartIn({ layout, files }: Migrations): (migration: Migration) => Migration | undefined {
  const byName = new Map(files.map((file) => [file.filename, file]));
  const goesByName = ['prisma', 'sql-migrate', 'bare'].includes(layout);
  const byVersion = new Map(
    goesByName ? [] : files.filter((file) => file.version !== '').map((file) => [file.version, file]),
  );
  return (migration) => byName.get(migration.filename) ?? byVersion.get(migration.version);
}
