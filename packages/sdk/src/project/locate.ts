import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CONFIG_FILE } from './state-folder.js';

const DEFAULT_MIGRATIONS = 'supabase/migrations';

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

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

function holdsSql(folder: string): boolean {
  // Listing the subfolders too takes a system call for each entry.
  return [false, true].some((recursive) =>
    readdirSync(folder, { recursive, encoding: 'utf8' }).some((name) => /\.sql$/i.test(name)),
  );
}

/** The first usual place that holds SQL; an empty `supabase/migrations` only when no other does. */
export function findMigrationsFolder(projectRoot: string): string | undefined {
  const [fallback, ...others] = USUAL_PLACES.map((place) => join(projectRoot, place));
  const candidates = [fallback ?? '', ...others].filter(isFolder);
  return candidates.find(holdsSql) ?? candidates.find((folder) => folder === fallback);
}

/** Where migrations are, or where the first one would go. */
export const locateMigrations = (projectRoot: string, namedDir: string | undefined): string =>
  resolve(projectRoot, namedDir ?? findMigrationsFolder(projectRoot) ?? DEFAULT_MIGRATIONS);

/** Where `config.toml` may be. Beside the migrations comes first, since a monorepo can hold several Supabase projects. */
export const supabaseConfigPaths = (projectRoot: string, migrationsDir: string): string[] =>
  [dirname(migrationsDir), join(projectRoot, 'supabase')].map((dir) => join(dir, 'config.toml'));

/** The working folder, unless it is no project and a folder above it in the same git repository is one. */
export function findProjectRoot(cwd: string, migrationsFlag: string | undefined): string {
  const start = resolve(cwd);
  const isProject = (folder: string): boolean =>
    existsSync(join(folder, CONFIG_FILE)) ||
    (migrationsFlag === undefined &&
      (existsSync(join(folder, 'supabase/config.toml')) ||
        (!/[\\/]supabase$/.test(folder) && findMigrationsFolder(folder) !== undefined)));
  const folders: string[] = [];
  for (let folder = start; ; folder = dirname(folder)) {
    folders.push(folder);
    if (existsSync(join(folder, '.git'))) return folders.find(isProject) ?? start;
    if (dirname(folder) === folder) return start;
  }
}
