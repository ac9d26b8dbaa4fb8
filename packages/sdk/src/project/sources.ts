import { closeSync, existsSync, openSync, readdirSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { SbtError } from '../errors.js';
import { projectPath } from '../files.js';
import { hashContent } from '../hash.js';
import { isFolder } from './locate.js';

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

/** The history's files, read once, so that what is hashed is what is judged. */
export interface MigrationSources {
  /** From the project root. */
  dir: string;
  /** Every file below the folder that a layout may need, by name. Choosing and ordering is the layout's job. */
  files: SourceFile[];
  /** `supabase/roles.sql`, which runs before the first migration. */
  roles?: SourceFile;
  hash: string;
}

/** SQL, with any further ending that gets it skipped by a runner, and Drizzle's and Prisma's own records. */
const RELEVANT = /\.sql(\.[\w-]+)?$|^_journal\.json$|^migration_lock\.toml$/i;

export const readSourceFile = (projectRoot: string, absolutePath: string, name: string): SourceFile =>
  readAs(absolutePath, projectPath(projectRoot, absolutePath), name);

function readAs(absolutePath: string, path: string, name: string): SourceFile {
  const bytes = readSmall(absolutePath) ?? readLarge(absolutePath, path);
  return { path, name, bytes, hash: hashContent(bytes) };
}

const SLAB_BYTES = 1024 * 1024;
let slab = Buffer.alloc(0);

/** Reads into the rest of a shared buffer, which takes half the system calls. Undefined if the file does not fit. */
function readSmall(absolutePath: string): Buffer | undefined {
  if (slab.length < SLAB_BYTES / 8) slab = Buffer.allocUnsafeSlow(SLAB_BYTES);
  const file = openSync(absolutePath, 'r');
  try {
    for (let length = 0; length < slab.length; ) {
      const count = readSync(file, slab, length, slab.length - length, null);
      length += count;
      if (count > 0) continue;
      const bytes = slab.subarray(0, length);
      slab = slab.subarray(length);
      return bytes;
    }
    return undefined;
  } finally {
    closeSync(file);
  }
}

function readLarge(absolutePath: string, path: string): Buffer {
  if (statSync(absolutePath).size <= MAX_FILE_BYTES) return readFileSync(absolutePath);
  throw new SbtError('FILE_TOO_LARGE', `${path} is larger than ${MAX_FILE_BYTES / 1024 / 1024} MB`, {
    hint: 'Split it, or load its data outside the migrations.',
  });
}

/** Told of each file as soon as it is read. */
type OnRead = (file: SourceFile) => void;

/** Follows links, as the runners do, and enters each folder once. */
export function readSqlFolder(projectRoot: string, dir: string, onRead?: OnRead): SourceFile[] {
  const entered = new Set<string>();
  const read = (folder: string, prefix: string): SourceFile[] => {
    const realPath = realpathSync(folder);
    if (entered.has(realPath)) return [];
    entered.add(realPath);
    const shownFolder = projectPath(projectRoot, folder);
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') return [];
      const path = folder + sep + entry.name;
      const isRelevant = RELEVANT.test(entry.name);
      const target = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: isRelevant }) : entry;
      if (target?.isDirectory()) return read(path, `${prefix}${entry.name}/`);
      if (!isRelevant || !target?.isFile()) return [];
      const file = readAs(path, shownFolder === '.' ? entry.name : `${shownFolder}/${entry.name}`, prefix + entry.name);
      onRead?.(file);
      return [file];
    });
  };
  return read(dir, '').sort((left, right) => (left.name < right.name ? -1 : 1));
}

export const hashFiles = (files: readonly SourceFile[]): string =>
  hashContent(files.map((file) => `${file.path}\0${file.hash}\n`).join(''));

export function readSources(projectRoot: string, migrationsDir: string, onRead?: OnRead): MigrationSources {
  const files = isFolder(migrationsDir) ? readSqlFolder(projectRoot, migrationsDir, onRead) : [];
  const rolesPath = join(dirname(migrationsDir), 'roles.sql');
  const hasRoles = /[\\/]supabase[\\/]roles\.sql$/.test(rolesPath) && existsSync(rolesPath);
  const roles = hasRoles ? readSourceFile(projectRoot, rolesPath, 'roles.sql') : undefined;
  return {
    dir: projectPath(projectRoot, migrationsDir),
    files,
    roles,
    hash: hashFiles(roles ? [roles, ...files] : files),
  };
}
