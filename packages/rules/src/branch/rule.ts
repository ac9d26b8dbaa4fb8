import type { History, Migration, Runner } from '@sbtools/runners';
import type { LayoutName, RuleInfo } from '@sbtools/sdk';
import type { BaseReport } from '../report.js';

export interface Migrations {
  layout: LayoutName;
  runner: Runner;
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

/** Sees what a branch did to the list of migrations. It runs only with `--since`. */
export interface BranchRule extends RuleInfo {
  target: 'branch';
  check(histories: Histories): BaseReport[];
}

/** Repeatable migrations are left out: they are meant to change. */
export function versionedOf({ layout, runner, migrations }: History): Migrations {
  return { layout, runner, files: migrations.filter((migration) => !migration.repeatable) };
}

/** Gives the file among these that a runner would take for the same migration. Most go by the version, not the name. */
export function counterpartIn({ runner, files }: Migrations): (migration: Migration) => Migration | undefined {
  const byName = new Map(files.map((file) => [file.filename, file]));
  const goesByName = runner.layout === 'bare' || runner.identity !== 'version';
  const byVersion = new Map(
    goesByName ? [] : files.filter((file) => file.version !== '').map((file) => [file.version, file]),
  );
  const byTime = new Map(files.filter(({ when }) => when !== undefined).map((file) => [file.when, file]));
  return (migration) =>
    byName.get(migration.filename) ?? byVersion.get(migration.version) ?? byTime.get(migration.when);
}
