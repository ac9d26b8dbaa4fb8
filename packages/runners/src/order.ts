import type { LayoutName, SourceFile } from '@sbtools/sdk';
import { SbtError } from '@sbtools/sdk/errors';
import { type Detected, detectRunner, runnerFor } from './detect.js';
import { type Migration, migrationOf } from './migration.js';
import { acrossSubfolders, flattened, inSubfolder, onlySubfolder } from './nested.js';
import type { Entry, Folder, Runner, RunnerProblem } from './runner.js';
import { looseSql } from './shared/evidence.js';
import { idOf, isSql, nameOf, REVERSAL } from './shared/names.js';

export interface SkippedFile extends Migration {
  reason: string;
  /** The runner has a use for it, though not on the way that sbt follows. */
  isExpected?: boolean;
}

export interface OrderedMigrations {
  layout: LayoutName;
  runner: Runner;
  /** In the order that the runner runs them. */
  migrations: Migration[];
  /** The same, with the migrations that are programs in their places. */
  withPrograms: Migration[];
  /** The SQL files that are no part of the history. */
  skipped: SkippedFile[];
  /** The programs that are named as migrations, whether or not the runner runs them. */
  programs: Migration[];
  /** What the runner would refuse in the folder as a whole. */
  folderProblems(): RunnerProblem[];
}

/** Where a history is within its folder, and whose it is. */
export interface Location {
  detected: Detected;
  runner: Runner;
  folder: Folder;
  /** What was taken from the front of the files' names. */
  prefix: string;
}

/** Journals, lock files and the options of single migrations. */
const RECORD = /\.(json|toml|conf)$/;

const isProgram = ({ kind }: Migration): boolean => kind === 'code';

const isMigration = (runner: Runner, { name }: SourceFile): boolean => {
  const role = isSql(name) && runner.roleOf(name);
  return typeof role === 'object' && !('skipped' in role);
};

export function locateHistory(folder: Folder, chosen?: LayoutName, prefix = ''): Location {
  const located = (detected: Detected): Location => {
    const runner = runnerFor(chosen ?? detected.layout, folder);
    return { detected, runner, folder, prefix };
  };
  const flat = located(detectRunner(folder));
  const hasOwnFiles = looseSql(folder).some(({ name }) => /^\d/.test(name));
  const nested = folder.files.filter(({ name }) => name.includes('/') && isSql(name) && !REVERSAL.test(name));
  // The Supabase CLI reads no subfolder, so SQL that is only there is a mistake.
  if (hasOwnFiles || nested.length === 0 || flat.runner.layout === 'supabase') return flat;
  if (folder.files.some((file) => !/^seeds?\b/i.test(file.name) && isMigration(flat.runner, file))) return flat;
  const subfolder = onlySubfolder(folder);
  const inner = subfolder ? locateHistory(inSubfolder(folder, subfolder), chosen, prefix + subfolder) : undefined;
  if (inner?.folder.files.some((file) => /\d/.test(file.name) && isMigration(inner.runner, file))) return inner;
  const spread = located(detectRunner(flattened(folder)));
  const runner = acrossSubfolders(spread.runner, folder);
  return runner ? { ...spread, runner } : flat;
}

export function orderMigrations(sources: Folder, chosen?: LayoutName): OrderedMigrations {
  const { runner, folder, prefix } = locateHistory(sources, chosen);
  const byName = new Map(runner.sidecarOf ? folder.files.map((file) => [file.name, file]) : []);
  function read({ file, ...name }: Entry): Migration {
    const sidecar = byName.get(runner.sidecarOf?.(file.name) ?? '');
    const isByPath = runner.identity === 'path';
    const id = isByPath ? file.name.replace(/(\.up)?\.sql$/i, '') : undefined;
    return migrationOf({ ...file, name: prefix + file.name }, name, { runner, sidecar, id });
  }

  const [entries, skipped]: [Entry[], SkippedFile[]] = [[], []];
  for (const file of folder.files) {
    const role = RECORD.test(file.name) ? 'support' : runner.roleOf(file.name);
    if (role === 'support') continue;
    if (!('skipped' in role)) entries.push({ ...role, file });
    else if (!REVERSAL.test(file.name)) {
      const kind = /\.sql(\.|$)/i.test(file.name) ? undefined : 'code';
      const migration = read({ ...nameOf(idOf(file.name)), kind, file });
      skipped.push(Object.assign(migration, { reason: role.skipped, isExpected: role.isExpected }));
    }
  }
  if (entries.length === 0) refuseUnread(sources.dir, skipped, runner.layout);

  // The files arrive sorted by name, and the sort is stable.
  const withPrograms = entries.sort(runner.compare).map(read);
  const migrations = withPrograms.filter((file) => !isProgram(file));
  const folderProblems = (): RunnerProblem[] => runner.checkFolder?.(migrations, folder) ?? [];
  return {
    layout: runner.layout,
    runner,
    migrations,
    withPrograms,
    folderProblems,
    skipped: skipped.filter((file) => !isProgram(file)),
    programs: [...skipped, ...withPrograms].filter(isProgram),
  };
}

/** How well a folder fits the runner that fits it best, and how many migrations that finds. It never throws. */
export function matchRunner(sources: Folder): Detected & { count: number } {
  try {
    return { ...locateHistory(sources).detected, count: orderMigrations(sources).withPrograms.length };
  } catch (error) {
    if (!(error instanceof SbtError)) throw error;
    return { ...detectRunner(sources), count: 0 };
  }
}

/** Whether the runner puts a new migration after one that has shipped. */
export function runsAfter(runner: Runner, later: Migration, earlier: Migration): boolean {
  if (later.when !== undefined && earlier.when !== undefined) return later.when > earlier.when;
  const entryOf = (migration: Migration): Entry => {
    const { version, name, path, filename, bytes, hash } = migration;
    return { version, name, file: { path, name: filename, bytes, hash } };
  };
  const isTwin = runner.identity === 'version' && later.version === earlier.version;
  return !isTwin && runner.compare(entryOf(later), entryOf(earlier)) > 0;
}

/** SQL that no layout accounts for must not pass as an empty history. */
function refuseUnread(dir: string, skipped: readonly SkippedFile[], layout: LayoutName): void {
  const unread = skipped.filter(({ filename }) => isSql(filename));
  const [first] = unread;
  if (!first || unread.some(({ filename }) => !filename.includes('/'))) return;
  throw new SbtError(
    'UNKNOWN_LAYOUT',
    `${dir} holds SQL, such as ${first.filename}, but no migration of the ${layout} layout`,
    {
      hint: 'Point --migrations at the folder that holds the migrations themselves, or set "layout" in .sbt/config.json.',
    },
  );
}
