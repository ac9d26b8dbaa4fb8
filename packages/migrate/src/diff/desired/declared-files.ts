import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import {
  isFolder,
  type Project,
  projectPath,
  readSourceFile,
  readSqlFolder,
  SbtError,
  type SourceFile,
} from '@sbtools/sdk';

const WILDCARDS: Readonly<Record<string, string>> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

/** `*`, `?` and a class such as `[0-9]` or `[^_]` stay within a name; `**` crosses folders. */
function globPattern(glob: string): RegExp {
  const source = glob.replace(/\*\*\/?|\[[^\]/]+\]|[^\w/]/g, (piece) =>
    piece.length > 2 && piece.startsWith('[') ? `(?!/)${piece}` : (WILDCARDS[piece] ?? `\\${piece}`),
  );
  try {
    return new RegExp(`^${source}(?:/|$)`);
  } catch {
    throw new SbtError('NO_DECLARED_SCHEMA', `The pattern ${glob} has a range that runs backwards`, {
      hint: 'Write the lower end first, as in [0-9].',
    });
  }
}

/** The SQL files at a path: a file, all below a folder, or those that a glob matches. */
export function sqlFilesAt(projectRoot: string, base: string, path: string): SourceFile[] {
  const parts = path.replaceAll('\\', '/').split('/');
  const wild = existsSync(resolve(base, path)) ? -1 : parts.findIndex((part) => /[*?[]/.test(part));
  const start = resolve(base, wild === -1 ? path : parts.slice(0, wild).join('/'));
  if (!isFolder(start)) return existsSync(start) ? [readSourceFile(projectRoot, start, basename(start))] : [];
  const pattern = wild === -1 ? /^/ : globPattern(parts.slice(wild).join('/'));
  return readSqlFolder(projectRoot, start).filter(({ name }) => /\.sql$/i.test(name) && pattern.test(name));
}

/** The files that declare the desired schema. There are none in a project that has only migrations. */
export function declaredFiles({
  projectRoot,
  config,
  supabase,
}: Pick<Project, 'projectRoot' | 'config' | 'supabase'>): SourceFile[] {
  const supabaseDir = supabase?.dir ?? join(projectRoot, 'supabase');
  const listed = supabase?.db?.migrations?.schema_paths ?? [];
  const files =
    config.schemas?.flatMap((path) => required(projectRoot, projectRoot, path, '"schemas" in .sbt/config.json')) ??
    (listed.length > 0
      ? listed.flatMap((path) => required(projectRoot, supabaseDir, path, 'schema_paths in config.toml'))
      : sqlFilesAt(projectRoot, supabaseDir, 'schemas'));
  return [...new Map(files.map((file) => [file.path, file])).values()];
}

/** A folder in which a new SQL file would count as declared. Undefined where only single files are listed. */
export function declaredFolder({
  projectRoot,
  config,
  supabase,
}: Pick<Project, 'projectRoot' | 'config' | 'supabase'>): { path: string; isRecursive: boolean } | undefined {
  const base = config.schemas ? projectRoot : (supabase?.dir ?? join(projectRoot, 'supabase'));
  const listed = config.schemas ?? supabase?.db?.migrations?.schema_paths ?? [];
  return (listed.length > 0 ? listed : ['schemas'])
    .flatMap((entry) => {
      const [glob = '', anyDepth] = /\/(\*\*\/)?\*(\.sql)?$/.exec(entry) ?? [];
      const folder = resolve(base, entry.slice(0, entry.length - glob.length));
      const isRecursive = glob === '' || anyDepth !== undefined;
      return isFolder(folder) ? [{ path: projectPath(projectRoot, folder), isRecursive }] : [];
    })
    .at(-1);
}

/** A mistyped path must not read as the wish to drop all that it declares. */
function required(projectRoot: string, base: string, path: string, setting: string): SourceFile[] {
  const files = sqlFilesAt(projectRoot, base, path);
  if (files.length > 0) return files;
  throw new SbtError('NO_DECLARED_SCHEMA', `There is no SQL file at ${path}`, { hint: `Correct ${setting}.` });
}
