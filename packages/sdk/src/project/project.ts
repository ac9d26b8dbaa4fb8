import { join, resolve } from 'node:path';
import { type CacheStore, folderStore, noStore } from '../cache/cache-store.js';
import { type Config, configSchema, type EnvironmentConfig } from '../config/config-schema.js';
import { readSettingsFile } from '../config/settings-file.js';
import { readSupabaseConfig, type SupabaseConfig } from '../config/supabase-config.js';
import { SbtError } from '../errors.js';
import { projectPath } from '../files.js';
import { didYouMean } from '../suggest.js';
import { type Discovery, describePassedOver, discoverMigrations, severalHistories } from './discover.js';
import { diskTree, type FileTree } from './file-tree.js';
import { findMarkedRoot, isFolder, locateMigrations } from './locate.js';
import type { HistorySearch } from './search/search.js';
import { resolveSettings, type Settings } from './settings.js';
import { type MigrationSources, readSources } from './sources.js';
import { CONFIG_FILE, STATE_FOLDER } from './state-folder.js';

/** The flags that every command takes. */
export interface GlobalOptions {
  cwd?: string;
  migrations?: string;
  dbUrl?: string;
  env?: string;
  yes?: boolean;
  /** False reads and writes no cache. */
  cache?: boolean;
}

/** A user's project, for the length of one command or request. Paths are absolute. */
export interface Project {
  projectRoot: string;
  /** What paths given in flags are relative to. */
  cwd: string;
  artifactsDir: string;
  cacheDir: string;
  /** Where migrations are, or where the first one would go. */
  migrationsDir: string;
  /** What a search of the repository found, if neither a flag, the config nor a usual place gave the folder. */
  search?: HistorySearch;
  options: GlobalOptions;
  /** The working tree, unless the project was opened at a commit or in an editor. */
  tree: FileTree;
  config: Config;
  /** The entry that `--env` chose. */
  environment?: EnvironmentConfig & { name: string };
  supabase?: SupabaseConfig;
  settings(): Settings;
  /** A missing folder is an error, unless `allowMissing` asks for an empty history. Several histories always are. */
  sources(options?: { allowMissing?: boolean }): MigrationSources;
  /** Computes a value once for as long as the files are taken to be unchanged. */
  memo<Value>(key: string, compute: () => Value): Value;
  /** Forgets what was read. Call it after changing the project's files. */
  reload(): void;
}

export function openProject(options: GlobalOptions = {}): Project {
  const cwd = resolve(options.cwd ?? '.');
  if (!isFolder(cwd)) throw new SbtError('NO_SUCH_FOLDER', `${cwd} is not a folder`, { hint: 'Check --cwd.' });
  const { projectRoot, migrationsDir, config, search } = locateProject(cwd, options.migrations);
  const project = projectIn({ projectRoot, cwd, migrationsDir, options }, diskTree, config);
  return {
    ...project,
    search,
    environment: chooseEnvironment(config, options.env),
    sources({ allowMissing = false } = {}) {
      if (search && search.histories.length > 1) throw severalHistories(search.histories, projectRoot, cwd);
      if (!allowMissing && !isFolder(migrationsDir)) throw missingFolder(projectRoot, migrationsDir, search);
      return project.sources();
    },
  };
}

/** The same project with other contents, such as those of a commit. There, a missing folder is an empty history. */
export function projectIn(
  { projectRoot, cwd, migrationsDir, options }: Pick<Project, 'projectRoot' | 'cwd' | 'migrationsDir' | 'options'>,
  tree: FileTree,
  config: Config = readSettingsFile(projectRoot, CONFIG_FILE, configSchema, tree) ?? {},
): Project {
  const supabase = readSupabaseConfig(projectRoot, migrationsDir, tree);

  const memos = new Map<string, unknown>();
  function memo<Value>(key: string, compute: () => Value): Value {
    if (!memos.has(key)) memos.set(key, compute());
    return memos.get(key) as Value;
  }
  const sources = (): MigrationSources => memo('sources', () => readSources(projectRoot, migrationsDir, tree));

  return {
    projectRoot,
    cwd,
    artifactsDir: join(projectRoot, STATE_FOLDER, 'artifacts'),
    cacheDir: join(projectRoot, STATE_FOLDER, 'cache'),
    migrationsDir,
    options,
    tree,
    config,
    supabase,
    settings: () =>
      memo('settings', () =>
        resolveSettings(config, supabase, {
          dir: projectPath(projectRoot, migrationsDir),
          files: () => sources().files,
        }),
      ),
    sources,
    memo,
    reload: () => memos.clear(),
  };
}

export const cacheOf = (project: Project): CacheStore =>
  project.options.cache === false ? noStore : project.memo('cache', () => folderStore(project.cacheDir));

type Location = Pick<Project, 'projectRoot' | 'migrationsDir' | 'config' | 'search'>;

const readConfig = (projectRoot: string): Config => readSettingsFile(projectRoot, CONFIG_FILE, configSchema) ?? {};

function locateProject(cwd: string, flag: string | undefined): Location {
  const markedRoot = findMarkedRoot(cwd, flag);
  const projectRoot = markedRoot ?? cwd;
  const config = readConfig(projectRoot);
  const migrationsDir = locateMigrations(projectRoot, flag === undefined ? config.migrations : resolve(cwd, flag));
  if (migrationsDir === undefined) return withConfig(discoverMigrations(cwd, markedRoot));
  // The layout in config describes the folder in config, and not another that the flag names.
  const { layout: _layout, ...withoutLayout } = config;
  const isOtherFolder = config.migrations !== undefined && resolve(projectRoot, config.migrations) !== migrationsDir;
  return { projectRoot, migrationsDir, config: isOtherFolder ? withoutLayout : config };
}

function withConfig(discovery: Discovery): Location {
  const { projectRoot } = discovery;
  const config = readConfig(projectRoot);
  if (config.migrations === undefined) return { ...discovery, config };
  return { projectRoot, migrationsDir: resolve(projectRoot, config.migrations), config };
}

function missingFolder(projectRoot: string, migrationsDir: string, search: HistorySearch | undefined): SbtError {
  const message = search
    ? `No folder of PostgreSQL migrations was found in ${projectRoot}. ${describePassedOver(search)}`.trim()
    : `The migrations folder ${projectPath(projectRoot, migrationsDir)} does not exist`;
  return new SbtError('NO_MIGRATIONS', message, {
    hint: `Name the folder with --migrations <dir> or in ${CONFIG_FILE}. For a new project, run sbt init.`,
  });
}

function chooseEnvironment({ environments = {} }: Config, name: string | undefined): Project['environment'] {
  if (name === undefined) return undefined;
  if (Object.hasOwn(environments, name)) return { ...environments[name], name };
  throw new SbtError('UNKNOWN_ENVIRONMENT', `There is no environment named "${name}"`, {
    hint: `${didYouMean(name, Object.keys(environments))}Environments are listed under "environments" in ${CONFIG_FILE}.`,
  });
}
