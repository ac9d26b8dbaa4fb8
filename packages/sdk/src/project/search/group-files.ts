import { posix } from 'node:path';
import { namesDatabase } from './dialect.js';

/** The SQL files that one runner would read together. */
export interface SqlFolder {
  dir: string;
  /** From `dir`, without down files. */
  names: string[];
}

const DOWN_FILE = /(^|[./_-])(down|undo|rollback)\.sql$|(^|\/)U\d[^/]*__[^/]*$/i;
const OWN_FOLDER = /^(.*?)\/?([^/]+\/(?:migration|up)\.sql)$/s;
export const FLYWAY_FILE: RegExp = /(^|\/)V\d[\d._]*__[^/]*\.sql$/;

export function groupSqlFiles(paths: readonly string[]): SqlFolder[] {
  const folders = new Map<string, string[]>();
  for (const path of paths) {
    if (!/\.sql$/i.test(path) || DOWN_FILE.test(path)) continue;
    const dir = folderOf(path);
    if (!folders.has(dir)) folders.set(dir, []);
    folders.get(dir)?.push(dir === '.' ? path : path.slice(dir.length + 1));
  }
  return [...folders].map(([dir, names]) => ({ dir, names }));
}

function folderOf(path: string): string {
  const [, parent] = OWN_FOLDER.exec(path) ?? [];
  if (parent !== undefined) return parent || '.';
  const dir = posix.dirname(path);
  // graphile-migrate keeps its history and its work in progress side by side.
  if (/\/(committed|current)$/.test(dir)) return posix.dirname(dir);
  if (!FLYWAY_FILE.test(path)) return dir;
  // Flyway reads subfolders too, which teams name after a release or a year.
  const parts = dir.split('/');
  const isRelease = (part: string): boolean => /\d/.test(part) && !namesDatabase(part) && !/migrat/i.test(part);
  while (parts.length > 1 && isRelease(parts.at(-1) ?? '')) parts.pop();
  return parts.join('/');
}

const LANGUAGES: Record<string, string> = {
  py: 'Python',
  rb: 'Ruby',
  js: 'JavaScript',
  cjs: 'JavaScript',
  mjs: 'JavaScript',
  ts: 'TypeScript',
  go: 'Go',
  php: 'PHP',
  exs: 'Elixir',
  cs: 'C#',
  rs: 'Rust',
  xml: 'XML',
};

/** Folders of migrations that are programs, as Rails, Django, Alembic, Knex and TypeORM write them, by language. */
export function findCodeMigrations(paths: readonly string[]): Map<string, string> {
  const pattern =
    /^(.*\b(?:migrat(?:e|ions?)|versions))\/(?:m|Migration|Version)?(?:\d{3}|[0-9a-f]{12}_)[^/]*\.(\w+)$/i;
  return new Map(
    paths.flatMap((path) => {
      const [, dir, ending = ''] = pattern.exec(path) ?? [];
      const language = Object.hasOwn(LANGUAGES, ending) ? LANGUAGES[ending] : undefined;
      return dir === undefined || language === undefined ? [] : [[dir, language]];
    }),
  );
}
