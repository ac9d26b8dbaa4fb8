import { dirname, join, sep } from 'node:path';
import { SbtError } from '../errors.js';
import { projectPath } from '../files.js';
import { hashContent } from '../hash.js';
import { diskTree, type FileTree } from './file-tree.js';
import { readManifests } from './manifests.js';

/** The largest file that sbt reads. */
export const MAX_FILE_BYTES: number = 256 * 1024 * 1024;

export interface SourceFile {
  /** From the project root, with forward slashes. */
  path: string;
  /** From the folder that was read. */
  name: string;
  bytes: Uint8Array;
  hash: string;
}

/** The history's files, read once, so that what is hashed is what is checked. */
export interface MigrationSources {
  /** From the project root. */
  dir: string;
  /** Every file below the folder that a layout may need, by name. Choosing and ordering is the layout's job. */
  files: SourceFile[];
  /** `supabase/roles.sql`, which runs before the first migration. */
  roles?: SourceFile;
  /** The project's files that name or configure a runner, nearest first. */
  manifests?: SourceFile[];
  hash: string;
}

/** SQL, with any further ending that gets it skipped by a runner, and the runners' own records and options. */
const RELEVANT = /\.sql(\.[\w-]+)?$|^_journal\.json$|^(migration_lock|metadata)\.toml$/i;

/** Drizzle's snapshots and the migrations that are programs. Only their names matter, so they are listed as empty. */
const NAME_ONLY = /^snapshot\.json$|^\d.*(?<!_test|\.d|\.test|\.spec)\.(go|[cm]?[jt]s)$/;

export const readSourceFile = (
  projectRoot: string,
  absolutePath: string,
  name: string,
  tree: FileTree = diskTree,
): SourceFile => readAs(tree, absolutePath, projectPath(projectRoot, absolutePath), name);

function readAs(tree: FileTree, absolutePath: string, path: string, name: string): SourceFile {
  const size = tree.sizeOf(absolutePath);
  if (size !== undefined && size > MAX_FILE_BYTES) {
    throw new SbtError('FILE_TOO_LARGE', `${path} is larger than ${MAX_FILE_BYTES / 1024 / 1024} MB`, {
      hint: 'Split it, or load its data outside the migrations.',
    });
  }
  const bytes = size === undefined ? undefined : tree.read(absolutePath);
  if (bytes) return { path, name, bytes, hash: hashContent(bytes) };
  throw new SbtError('UNREADABLE_FILE', `${path} is not a file, or is a link to nothing`, {
    hint: 'Restore the file, or remove it.',
  });
}

/** Follows links, as the runners do, and enters each folder once. A missing folder has no files. */
export function readSqlFolder(projectRoot: string, dir: string, tree: FileTree = diskTree): SourceFile[] {
  const entered = new Set<string>();
  const read = (folder: string, prefix: string): SourceFile[] => {
    const entries = tree.list(folder);
    if (!entries || entered.has(tree.realPath(folder))) return [];
    entered.add(tree.realPath(folder));
    const shownFolder = projectPath(projectRoot, folder);
    return entries.flatMap(({ name, isFolder }) => {
      if (name.startsWith('.') || name === 'node_modules') return [];
      const path = folder + sep + name;
      if (isFolder) return read(path, `${prefix}${name}/`);
      const shown = shownFolder === '.' ? name : `${shownFolder}/${name}`;
      if (RELEVANT.test(name)) return [readAs(tree, path, shown, prefix + name)];
      return NAME_ONLY.test(name) ? [{ path: shown, name: prefix + name, bytes: new Uint8Array(), hash: '' }] : [];
    });
  };
  return read(dir, '').sort((left, right) => (left.name < right.name ? -1 : 1));
}

export const hashFiles = (files: readonly SourceFile[]): string =>
  hashContent(files.map((file) => `${file.path}\0${file.hash}\n`).join(''));

export function readSources(projectRoot: string, migrationsDir: string, tree: FileTree = diskTree): MigrationSources {
  const files = readSqlFolder(projectRoot, migrationsDir, tree);
  const rolesPath = join(dirname(migrationsDir), 'roles.sql');
  const hasRoles = /[\\/]supabase[\\/]roles\.sql$/.test(rolesPath) && tree.sizeOf(rolesPath) !== undefined;
  const roles = hasRoles ? readSourceFile(projectRoot, rolesPath, 'roles.sql', tree) : undefined;
  const manifests = readManifests(projectRoot, migrationsDir, tree);
  return {
    dir: projectPath(projectRoot, migrationsDir),
    files,
    roles,
    manifests,
    hash: hashFiles([...(roles ? [roles] : []), ...files, ...manifests]),
  };
}
