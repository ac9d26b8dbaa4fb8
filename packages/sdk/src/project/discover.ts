import { existsSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { SbtError } from '../errors.js';
import { projectPath } from '../files.js';
import { listed, plural, shellQuote } from '../wording.js';
import { DEFAULT_MIGRATIONS, findUsualFallback, foldersUpToTop } from './locate.js';
import { markUnlogged } from './read-log.js';
import { type FoundHistory, type HistorySearch, searchHistories } from './search/search.js';
import { CONFIG_FILE } from './state-folder.js';

export interface Discovery {
  projectRoot: string;
  /** Where the migrations are, or where the first one would go. */
  migrationsDir: string;
  /** What was found, with paths from `projectRoot`. With several histories, `migrationsDir` is none of them. */
  search: HistorySearch;
}

const isWithin = (path: string, folder: string): boolean => path === folder || path.startsWith(folder + sep);

/** Searches the repository for the migrations. A marked project is searched alone, since it has its own or none. */
export function discoverMigrations(cwd: string, markedRoot: string | undefined): Discovery {
  markUnlogged();
  const top = foldersUpToTop(cwd).at(-1) ?? cwd;
  const folders = foldersUpToTop(cwd).filter((folder) => isWithin(folder, markedRoot ?? top));
  const found = searchHistories(top, projectPath(top, cwd));
  const holds = (folder: string, dir: string): boolean => isWithin(join(top, dir), folder);

  // The histories nearest to the working folder are the ones that are meant.
  const nearest = markedRoot ?? folders.find((folder) => found.histories.some(({ dir }) => holds(folder, dir)));
  const histories = found.histories.filter(({ dir }) => holds(nearest ?? top, dir));
  const [only] = histories.length === 1 ? histories.map(({ dir }) => join(top, dir)) : [];
  // A repository with several histories has several projects, and then the working folder tells which.
  const isOneProject = histories.length === found.histories.length;
  const unmarkedRoot =
    histories.length === 0 ? cwd : isOneProject ? top : nearest === only ? dirname(only ?? cwd) : (nearest ?? top);
  const projectRoot = (only && configuredAbove(only, markedRoot ?? top)) ?? markedRoot ?? unmarkedRoot;

  const relocate = <Entry extends { dir: string }>(entry: Entry): Entry => ({
    ...entry,
    dir: projectPath(projectRoot, join(top, entry.dir)),
  });
  const emptySupabase = found.emptySupabase.filter((dir) => holds(projectRoot, dir)).map((dir) => join(top, dir));
  const planned = emptySupabase.length === 1 ? emptySupabase[0] : undefined;
  const fallback = histories.length === 0 ? (findUsualFallback(projectRoot) ?? planned) : undefined;
  return {
    projectRoot,
    migrationsDir: only ?? fallback ?? join(projectRoot, DEFAULT_MIGRATIONS),
    search: {
      histories: histories.map(relocate),
      passedOver: found.passedOver.filter(({ dir }) => holds(projectRoot, dir)).map(relocate),
      emptySupabase: emptySupabase.map((dir) => projectPath(projectRoot, dir)),
    },
  };
}

/** A package of a monorepo may have its own config, baseline and scope, and those must hold from the top too. */
function configuredAbove(migrationsDir: string, limit: string): string | undefined {
  for (let folder = migrationsDir; isWithin(folder, limit) && folder !== dirname(folder); folder = dirname(folder))
    if (existsSync(join(folder, CONFIG_FILE))) return folder;
  return undefined;
}

export const SEVERAL_HISTORIES = 'SEVERAL_HISTORIES';

export function severalHistories(histories: readonly FoundHistory[], projectRoot: string, cwd: string): SbtError {
  const shown = histories.map(({ dir, files }) => ({ dir: projectPath(cwd, join(projectRoot, dir)), files }));
  const lines = shown.map(({ dir, files }) => `\n  ${dir} (${plural(files, 'file')})`);
  return new SbtError(SEVERAL_HISTORIES, `There are ${shown.length} migration histories here:${lines.join('')}`, {
    hint: `Choose one with --migrations ${shellQuote(shown[0]?.dir ?? '')}, which sbt init remembers. To check several, run sbt init in the folder of each.`,
  });
}

const MAX_PASSED_OVER = 6;

/** `Passed over db/mysql (for MySQL) and e2e/migrations (under e2e).`, or nothing. */
export function describePassedOver({ passedOver }: Pick<HistorySearch, 'passedOver'>): string {
  const shown = passedOver.slice(0, MAX_PASSED_OVER).map(({ dir, reason }) => `${dir} (${reason})`);
  const more = passedOver.length - shown.length;
  return shown.length === 0 ? '' : `Passed over ${listed(more > 0 ? [...shown, `${more} more`] : shown)}.`;
}
