import { readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { configSchema } from '../config/config-schema.js';
import { readSettingsFile } from '../config/settings-file.js';
import { diskTree, kindOf } from './file-tree.js';
import { markUnlogged } from './read-log.js';
import { inspectFolder } from './search/dialect.js';
import { CONFIG_FILE } from './state-folder.js';

export const DEFAULT_MIGRATIONS = 'supabase/migrations';

const USUAL_PLACES = [
  DEFAULT_MIGRATIONS,
  'prisma/migrations',
  'drizzle',
  'migrations',
  'db/migrations',
  'database/migrations',
  'sql/migrations',
  'lib/db/migrations',
  'src/db/migrations',
  'src/main/resources/db/migration',
  'db/migration',
];

export const isFolder = (path: string): boolean => kindOf(path) === 'folder';

const exists = (path: string): boolean => kindOf(path) !== undefined;
const entriesOf = (folder: string): string[] => diskTree.list(folder)?.map(({ name }) => name) ?? [];
const isSql = (name: string): boolean => /\.sql$/i.test(name);

const usualPlaces = (projectRoot: string): string[] =>
  USUAL_PLACES.filter((place) => isFolder(join(projectRoot, place)));

/** The folder's own SQL files, or those of its first migrations where each has a folder. */
function migrationNames(folder: string): string[] {
  const entries = entriesOf(folder).sort();
  const nested = entries
    .slice(0, 4)
    .flatMap((entry) => [`${entry}/migration.sql`, `${entry}/up.sql`])
    .filter((name) => !isSql(dirname(name)) || isFolder(join(folder, dirname(name))));
  const loose = entries.filter(isSql);
  return [...nested.filter((name) => exists(join(folder, name))), ...loose];
}

/** The first usual place that holds PostgreSQL migrations. It spares most projects a search. */
export function findUsualHistory(projectRoot: string): string | undefined {
  const place = usualPlaces(projectRoot).find((place) => {
    if (place === DEFAULT_MIGRATIONS) return entriesOf(join(projectRoot, place)).some(isSql);
    const names = migrationNames(join(projectRoot, place));
    const isOtherDatabase = names.length > 0 && inspectFolder(projectRoot, place, names).otherDatabase !== undefined;
    if (isOtherDatabase) markUnlogged();
    return names.length > 0 && !isOtherDatabase;
  });
  return place && join(projectRoot, place);
}

/** For when a search finds no history: a usual place with SQL somewhere below it, or else one that is still empty. */
export function findUsualFallback(projectRoot: string): string | undefined {
  const folders = usualPlaces(projectRoot).map((place) => join(projectRoot, place));
  const namesIn = (folder: string): string[] => readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const isEmpty = (folder: string): boolean =>
    folder === join(projectRoot, DEFAULT_MIGRATIONS) || namesIn(folder).every((name) => /^\.|\.md$/i.test(name));
  return folders.find((folder) => namesIn(folder).some(isSql)) ?? folders.find(isEmpty);
}

/** The named folder, or a usual place. Undefined when it takes a search to tell. */
export const locateMigrations = (projectRoot: string, namedDir: string | undefined): string | undefined =>
  namedDir === undefined ? findUsualHistory(projectRoot) : resolve(projectRoot, namedDir);

/** Where `config.toml` may be. Beside the migrations comes first, since a monorepo can hold several Supabase projects. */
export const supabaseConfigPaths = (projectRoot: string, migrationsDir: string): string[] =>
  [dirname(migrationsDir), join(projectRoot, 'supabase')].map((dir) => join(dir, 'config.toml'));

/** From `start` up to the top of its git repository. Outside a repository, `start` alone. */
export function foldersUpToTop(start: string): string[] {
  const folders: string[] = [];
  for (let folder = start; ; folder = dirname(folder)) {
    folders.push(folder);
    if (exists(join(folder, '.git'))) return folders;
    if (dirname(folder) === folder) return [start];
  }
}

/** The nearest folder, from `cwd` up, that is marked as a project. Undefined when none is. */
export function findMarkedRoot(cwd: string, migrationsFlag: string | undefined): string | undefined {
  const folders = foldersUpToTop(cwd);
  const configured = folders.find((folder) => exists(join(folder, CONFIG_FILE)));
  if (migrationsFlag !== undefined) return configured;
  return folders.find((folder) => {
    if (folder === configured) return true;
    // A config further up that names this folder's migrations is their project, as `sbt init` at the top writes it.
    const usual = /[\\/]supabase$/.test(folder) ? undefined : findUsualHistory(folder);
    const hasSupabase = exists(join(folder, 'supabase/config.toml')) || isFolder(join(folder, DEFAULT_MIGRATIONS));
    const own = usual ?? (hasSupabase ? join(folder, DEFAULT_MIGRATIONS) : undefined);
    return own !== undefined && (configured === undefined || configuredFolder(configured) !== own);
  });
}

function configuredFolder(projectRoot: string): string | undefined {
  const { migrations } = readSettingsFile(projectRoot, CONFIG_FILE, configSchema) ?? {};
  return migrations && resolve(projectRoot, migrations);
}
