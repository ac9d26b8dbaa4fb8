import { join, resolve } from 'node:path';
import { type CacheStore, folderStore, noStore } from '../cache/cache-store.js';
import { type Config, configSchema, type EnvironmentConfig } from '../config/config-schema.js';
import { readSettingsFile } from '../config/settings-file.js';
import { readSupabaseConfig, type SupabaseConfig } from '../config/supabase-config.js';
import { SbtError } from '../errors.js';
import { projectPath } from '../files.js';
import { didYouMean } from '../suggest.js';
import { diskTree, type FileTree } from './file-tree.js';
import { findProjectRoot, isFolder, locateMigrations } from './locate.js';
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
  options: GlobalOptions;
  /** The working tree, unless the project was opened at a commit or in an editor. */
  tree: FileTree;
  config: Config;
  /** The entry that `--env` chose. */
  environment?: EnvironmentConfig & { name: string };
  supabase?: SupabaseConfig;
  settings(): Settings;
  /** A missing folder is an error, unless `allowMissing` asks for an empty history. */
  sources(options?: { allowMissing?: boolean }): MigrationSources;
  /** Computes a value once for as long as the files are taken to be unchanged. */
  memo<Value>(key: string, compute: () => Value): Value;
  /** Forgets what was read. Call it after changing the project's files. */
  reload(): void;
}

export function openProject(options: GlobalOptions = {}): Project {
  const cwd = resolve(options.cwd ?? '.');
  if (!isFolder(cwd)) throw new SbtError('NO_SUCH_FOLDER', `${cwd} is not a folder`, { hint: 'Check --cwd.' });
  const projectRoot = findProjectRoot(cwd, options.migrations);
  const config = readSettingsFile(projectRoot, CONFIG_FILE, configSchema) ?? {};
  const namedDir = options.migrations === undefined ? config.migrations : resolve(cwd, options.migrations);
  const migrationsDir = locateMigrations(projectRoot, namedDir);
  const project = projectIn({ projectRoot, cwd, migrationsDir, options }, diskTree, config);
  return {
    ...project,
    environment: chooseEnvironment(config, options.env),
    sources({ allowMissing = false } = {}) {
      if (!allowMissing && !isFolder(migrationsDir)) throw missingFolder(projectRoot, migrationsDir, namedDir);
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

function missingFolder(projectRoot: string, migrationsDir: string, namedDir: string | undefined): SbtError {
  const message = namedDir
    ? `The migrations folder ${projectPath(projectRoot, migrationsDir)} does not exist`
    : `No migrations folder was found in ${projectRoot}`;
  return new SbtError('NO_MIGRATIONS', message, {
    hint: `Name it with --migrations <dir> or in ${CONFIG_FILE}. For a new project, run sbt studio-greenfield-init.`,
  });
}

function chooseEnvironment({ environments = {} }: Config, name: string | undefined): Project['environment'] {
  if (name === undefined) return undefined;
  if (Object.hasOwn(environments, name)) return { ...environments[name], name };
  throw new SbtError('UNKNOWN_ENVIRONMENT', `There is no environment named "${name}"`, {
    hint: `${didYouMean(name, Object.keys(environments))}Environments are listed under "environments" in ${CONFIG_FILE}.`,
  });
}
